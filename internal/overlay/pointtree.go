package overlay

import (
	"math/rand/v2"

	"github.com/viscount-geo/viscount/internal/exact"
)

type box struct{ min, max exact.Point }

func (b box) with(p exact.Point) box {
	return box{
		exact.Point{X: min(b.min.X, p.X), Y: min(b.min.Y, p.Y)},
		exact.Point{X: max(b.max.X, p.X), Y: max(b.max.Y, p.Y)},
	}
}

func (b box) overlaps(c box) bool {
	return b.min.X <= c.max.X && c.min.X <= b.max.X && b.min.Y <= c.max.Y && c.min.Y <= b.max.Y
}

const leafSize = 8

// A pointTree is a k-d tree of pixel centres. Node i has the children 2i+1 and 2i+2, each with half of its points.
type pointTree struct {
	points []exact.Point
	boxes  []box
}

// newPointTree reorders and keeps the points, of which there is at least one.
func newPointTree(points []exact.Point) pointTree {
	t := pointTree{points, make([]box, 4*len(points)/leafSize+1)}
	t.build(0, points)
	return t
}

func (t pointTree) build(node int, points []exact.Point) {
	b := box{points[0], points[0]}
	for _, p := range points {
		b = b.with(p)
	}
	if t.boxes[node] = b; len(points) <= leafSize {
		return
	}
	key := func(p exact.Point) float64 { return p.X }
	if b.max.Y-b.min.Y > b.max.X-b.min.X {
		key = func(p exact.Point) float64 { return p.Y }
	}
	half := len(points) / 2
	partition(points, half, key)
	t.build(2*node+1, points[:half])
	t.build(2*node+2, points[half:])
}

// partition moves the k points of least key to the front.
func partition(points []exact.Point, k int, key func(exact.Point) float64) {
	for lo, hi := 0, len(points)-1; lo < hi; {
		pivot, i, j := key(points[lo+rand.IntN(hi-lo+1)]), lo, hi
		for i <= j {
			for key(points[i]) < pivot {
				i++
			}
			for key(points[j]) > pivot {
				j--
			}
			if i <= j {
				points[i], points[j] = points[j], points[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			lo = i
		}
		if k < i {
			hi = j
		}
	}
}

// along visits the centres of the pixels that an edge meets.
func (t pointTree) along(g grid, l exact.Line, visit func(exact.Point)) {
	bounds := box{l.A, l.A}.with(l.B)
	var search func(node int, points []exact.Point)
	search = func(node int, points []exact.Point) {
		if !bounds.overlaps(t.boxes[node]) || !g.nears(l, t.boxes[node]) {
			return
		}
		if half := len(points) / 2; len(points) > leafSize {
			search(2*node+1, points[:half])
			search(2*node+2, points[half:])
			return
		}
		for _, p := range points {
			if bounds.overlaps(box{p, p}) && g.meets(l, p) {
				visit(p)
			}
		}
	}
	search(0, t.points)
}
