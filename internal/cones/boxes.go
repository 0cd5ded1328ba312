package cones

import "math/bits"

// leafSize is the number of cones in each leaf of a box tree but the last.
const leafSize = 2 * batch

// A box bounds the poses of a run of cones. A tree's boxes are in preorder.
type box struct{ min, max pose }

func leavesFor(cones int) int { return (cones + leafSize - 1) / leafSize }

func boxesFor(cones int) int { return 2*leavesFor(cones) - 1 }

// halve returns how many of the cones in box at go to its first child, which is the next box, and the second child.
func halve(at, cones int) (first, second int) {
	leaves := (leavesFor(cones) + 1) / 2
	return leaves * leafSize, at + 2*leaves
}

// size bounds the sizes of the poses in b.
func (b *box) size() float32 {
	if b.max[away] >= huge {
		return infinity
	}
	return 2 + larger(b.max[along], -b.min[along]) + b.max[away]
}

// reach bounds the distance from y up to where the line from a pose in b to q meets the gate, weighted as a margin is.
func (b *box) reach(q *pose, y float32) (least, most float32) {
	near, far := (q[along]-y)*b.min[away], (q[along]-y)*b.max[away]
	return (b.min[along]-y)*q[away] + min(near, far), (b.max[along]-y)*q[away] + max(near, far)
}

// gapSlack bounds the error of the difference of two ends of intervals.
const gapSlack = 0x1p-22

// judge is +1 if every cone in b surely sees q, -1 if surely none does, and otherwise 0.
func (b *box) judge(q *pose, slack float32) int {
	lo, hi := max(b.min[low], q[low]), min(b.max[high], q[high])
	if lo-hi > gapSlack {
		return -1
	}
	_, over := b.reach(q, lo)
	under, _ := b.reach(q, hi)
	if over < -slack || under > slack {
		return -1
	}
	over, _ = b.reach(q, max(b.max[low], q[low]))
	_, under = b.reach(q, min(b.min[high], q[high]))
	return int(bit(over > slack) & bit(under < -slack))
}

// search takes the objects that see l among n cones of s, from its cone first on, which are those of box at.
func (c *cursor) search(s *side, l *look, at, first, n int) {
	for {
		c.work.Cells++
		b := &c.boxes[at]
		slack := l.slack * b.size()
		switch verdict := b.judge(&l.pose, slack); {
		case verdict < 0:
			return
		case verdict > 0:
			c.take(s.first+first, s.first+first+n)
			return
		case n <= leafSize:
			c.scan(s, l, first, first+n, slack)
			return
		}
		half, second := halve(at, n)
		c.search(s, l, at+1, first, half)
		at, first, n = second, first+half, n-half
	}
}

// scan is search for the cones of one leaf.
func (c *cursor) scan(s *side, l *look, from, to int, slack float32) {
	c.work.Tests += int64(to - from)
	for ; from < to; from += batch {
		n := min(to-from, batch)
		sure, maybe := margins(c.blocks[s.block+from/lanes:][:blocksFor(n)], &l.pose, slack)
		wanted := uint64(1)<<n - 1
		for open := maybe &^ sure & wanted; open != 0; open &= open - 1 {
			i := bits.TrailingZeros64(open)
			k := &c.cones[s.first+from+i]
			c.work.Exact++
			sure |= bit(l.mutual(c.points[k.object], c.vertices[k.low], c.vertices[k.high])) << i
		}
		sure &= wanted
		c.count += bits.OnesCount64(sure)
		for ; c.listing && sure != 0; sure &= sure - 1 {
			c.list = append(c.list, c.names[c.cones[s.first+from+bits.TrailingZeros64(sure)].object])
		}
	}
}

// A posed is a cone while its box tree is being built.
type posed struct {
	pose pose
	cone cone
}

// arrange orders cones into a box tree, whose boxes it writes.
func arrange(cones []posed, boxes []box) {
	b := box{cones[0].pose, cones[0].pose}
	for i := range cones {
		for axis, v := range cones[i].pose {
			b.min[axis], b.max[axis] = smaller(v, b.min[axis]), larger(v, b.max[axis])
		}
	}
	if boxes[0] = b; len(cones) <= leafSize {
		return
	}
	half, second := halve(0, len(cones))
	partition(cones, half, b.widest())
	arrange(cones[:half], boxes[1:])
	arrange(cones[half:], boxes[second:])
}

// widest is the axis of b that leaves most doubt about a query at a middling distance.
func (b *box) widest() (axis int) {
	distance := (b.min[away] + b.max[away]) / 2
	pull := 1 / (1 + distance) // how far the crossing moves with the apex
	slope := larger(b.max[along]-0.5, 0.5-b.min[along]) * pull
	most := float32(0)
	for i, weight := range (pose{along: pull, away: pull * larger(slope, 0.5), low: 0.5, high: 0.5}) {
		if width := weight * (b.max[i] - b.min[i]); width > most {
			axis, most = i, width
		}
	}
	return axis
}

// partition moves the k least cones to the front, by an axis and then by object.
func partition(cones []posed, k, axis int) {
	seed := uint64(len(cones))
	for len(cones) > 1 {
		seed = seed*6364136223846793005 + 1442695040888963407
		chosen, _ := bits.Mul64(seed, uint64(len(cones)))
		last := len(cones) - 1
		cones[chosen], cones[last] = cones[last], cones[chosen]
		key, object, less := cones[last].pose[axis], cones[last].cone.object, 0
		for i := range cones[:last] {
			v := cones[i].pose[axis]
			before := bit(v < key) | bit(v == key)&bit(cones[i].cone.object < object)
			cones[i], cones[less] = cones[less], cones[i]
			less += int(before)
		}
		cones[less], cones[last] = cones[last], cones[less]
		if k <= less {
			cones = cones[:less]
		} else {
			cones, k = cones[less+1:], k-less-1
		}
		if k == 0 || k == len(cones) {
			return
		}
	}
}
