package cones

import (
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/cutting"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/method"
)

// A tuning says when cuttings are quicker than boxes.
type tuning struct {
	// small is the most cones that a side may have and still be, in effect, a leaf: at worst, testing them all takes no
	// longer than the six searches of a mutual.
	small int
	// leaf is the size of conflict list at which cuttings stop.
	leaf int
}

var defaults = tuning{small: 16384, leaf: cutting.DefaultLeaf}

// cuttingBytes is about what the four trees of a side with n cones take, with leaves of the given size.
func cuttingBytes(n int, leaf float64) int64 {
	const perCone, perPair = 150, 250
	return int64(float64(n) * (perCone + perPair*float64(n)/leaf))
}

// usefulLeaf is the largest leaf with which cuttings over n cones are quicker than their boxes usually are.
func (t tuning) usefulLeaf(n int) float64 {
	return float64(t.leaf) * math.Pow(float64(n)/float64(max(t.small, 1)), 2.0/3)
}

// addCuttings spends what is left of the budget on the large sides. It passes over one for which too little is left to
// beat its boxes, or that the expected queries cannot repay.
func (b *builder) addCuttings(t tuning) error {
	var large []int32 // places in sideOf
	size := func(at int32) int { return int(b.sides[b.sideOf[at]].ends[facing]) }
	for at, i := range b.sideOf {
		if i != none && size(int32(at)) > t.small {
			large = append(large, int32(at))
		}
	}
	slices.SortStableFunc(large, func(p, q int32) int { return size(q) - size(p) })
	chosen, left := large[:0], b.Left()
	for _, at := range large {
		n := size(at)
		need := mutualBytes(n) + cuttingBytes(n, t.usefulLeaf(n))
		// A query reaches a side about as often as an object does, and saves about a nanosecond for 16 cones.
		saved := float64(b.config.Queries) * float64(n) / float64(len(b.points)) * float64(n) / 16
		if need > left || b.config.Queries > 0 && saved < float64(need)*cutting.NanosPerByte {
			continue
		}
		if err := b.Reserve(mutualBytes(n), 0); err != nil {
			return err
		}
		chosen, left = append(chosen, at), left-need
	}

	trees := make([]cutting.Tree, 4*len(chosen))
	if err := method.Parallel(b.ctx, b.config.Threads, len(chosen), func(_, i int) {
		at := chosen[i]
		s, m := &b.sides[b.sideOf[at]], &mutual{domain: b.bounds(b.scene.Nodes[at/2].Child[1-at%2])}
		m.low = b.rank(s, m.domain[:], func(k cone) int32 { return k.low })
		m.high = b.rank(s, m.domain[:], func(k cone) int32 { return k.high })
		s.mutual = m
		copy(trees[4*i:], []cutting.Tree{&m.low.rays, &m.high.rays, &m.low.apexes, &m.high.apexes})
	}); err != nil {
		return err
	}
	bytes, err := cutting.Refine(b.ctx, trees, cutting.Budget{Bytes: b.Left(), Threads: b.config.Threads, Leaf: t.leaf})
	if err != nil {
		return err
	}
	return b.Reserve(bytes, 0)
}

// bounds returns the corners of the box round a child of the decomposition.
func (b *builder) bounds(region int32) [4]exact.Point {
	lo, hi := b.scene.Mesh.Max, b.scene.Mesh.Min
	var include func(child int32)
	include = func(child int32) {
		if child >= 0 {
			include(b.scene.Nodes[child].Child[0])
			include(b.scene.Nodes[child].Child[1])
			return
		}
		for _, p := range b.scene.Mesh.Corners(^child) {
			lo, hi = exact.Point{X: min(lo.X, p.X), Y: min(lo.Y, p.Y)}, exact.Point{X: max(hi.X, p.X), Y: max(hi.Y, p.Y)}
		}
	}
	include(region)
	return [4]exact.Point{lo, {X: hi.X, Y: lo.Y}, hi, {X: lo.X, Y: hi.Y}}
}
