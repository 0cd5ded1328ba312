package cutting

import "math"

const (
	sampleSize = 64 // items on which a cut is judged
	chordTries = 3
	itemTries  = 2
	// chordShare is the most of the sample that a chord may leave in either half.
	chordShare = 0.9
)

// choose returns the best of a few cuts of c, or false if none is of use. Space grows as the squares of the halves'
// lists; judging by their cubes gives up a little of it for a shallower tree.
func (b *builder[T, Q]) choose(c *cell[T], list []entry) (best cut[T], ok bool) {
	var store, copies [sampleSize]entry
	sample := store[:min(len(list), sampleSize)]
	for i := range sample {
		from, to := i*len(list)/len(sample), (i+1)*len(list)/len(sample)
		sample[i] = list[from+b.random.IntN(to-from)]
	}
	least := math.MaxInt
	try := func(item T, share float64) {
		k, valid := b.cutBy(c, item)
		if !valid {
			return
		}
		sizes := b.apply(&k, copies[:copy(copies[:], sample)])
		cost := sizes[0]*sizes[0]*sizes[0] + sizes[1]*sizes[1]*sizes[1]
		if cost < least && float64(max(sizes[0], sizes[1])) <= share*float64(len(sample)) {
			best, least, ok = k, cost, true
		}
	}
	tryChord := func(u, v vector, share float64) {
		if chord, valid := b.space.chord(b.frame, u, v); valid {
			try(chord, share)
		}
	}

	if half := c.sides / 2; c.sides > manySides {
		for i := range half {
			tryChord(c.along(i, 0.5), c.along(i+half, 0.5), 1)
		}
		if ok {
			return best, true
		}
	}
	// A chord between opposite points of the boundary, as measured by crossings, gives both halves as many items.
	boundary, start := c.measure(sample), b.random.Float64()
	for i := range chordTries {
		t := (start + float64(i)) / (2 * chordTries)
		tryChord(c.along(boundary.find(t)), c.along(boundary.find(t+0.5)), chordShare)
	}
	for range itemTries {
		try(b.items[list[b.random.IntN(len(list))].rank], 1)
	}
	return best, ok
}

// A measure holds the number of a sample's crossings up to the end of each edge of a cell, and then their total.
type measure [maxSides]float64

func (c *cell[T]) measure(sample []entry) (m measure) {
	total := 0.0
	for i := range m {
		if i < c.sides {
			ends, crossings := c.corners[i].slot|c.corners[(i+1)%c.sides].slot, uint64(0)
			for _, e := range sample {
				crossings += bit(e.positive&ends != ends) & bit(e.negative&ends != ends)
			}
			total += float64(crossings)
		}
		m[i] = total
	}
	return m
}

// find returns the edge, and the share of it, at which a share t of all crossings has been passed.
func (m *measure) find(t float64) (i int, along float64) {
	t, from := t*m[len(m)-1], 0.0
	for ; m[i] < t; i++ {
		from = m[i]
	}
	return i, (t - from) / (m[i] - from)
}
