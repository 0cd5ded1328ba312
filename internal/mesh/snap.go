package mesh

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A Snapper finds the nearest place in a scene. It keeps a binary tree of boxes over the walls, in their order along
// the boundary. It is immutable.
type Snapper struct {
	m     *Mesh
	boxes []bounds // node i has the children 2i and 2i+1; the second half are the walls
}

type bounds struct{ min, max exact.Point }

// NewSnapper takes O(n) time.
func NewSnapper(m *Mesh) *Snapper {
	n := len(m.fans)
	s := &Snapper{m, make([]bounds, 2*n)}
	join := func(a, b bounds) bounds {
		return bounds{
			exact.Point{X: min(a.min.X, b.min.X), Y: min(a.min.Y, b.min.Y)},
			exact.Point{X: max(a.max.X, b.max.X), Y: max(a.max.Y, b.max.Y)},
		}
	}
	for i, e := range m.fans {
		wall := m.Edge(e)
		s.boxes[n+i] = join(bounds{wall.A, wall.A}, bounds{wall.B, wall.B})
	}
	for i := n - 1; i > 0; i-- {
		s.boxes[i] = join(s.boxes[2*i], s.boxes[2*i+1])
	}
	return s
}

// Snap returns p, which is in range, if it is in the scene. Otherwise it returns a point that is exactly in the scene
// and, but for rounding, nearest to p.
func (s *Snapper) Snap(p exact.Point) exact.Point {
	if _, ok := s.m.Locate(p); ok {
		return p
	}
	best := nearest{distance: math.Inf(1)}
	s.search(1, p, &best)
	// Rounding may leave the foot outside. Move it inwards by steps that double; the last is to a vertex.
	inwards := exact.Line{A: best.foot, B: s.m.From(Prev(best.wall))}
	for t := 0.0; ; t = max(2*t, 0x1p-60) {
		if _, ok := s.m.Locate(inwards.At(t)); ok {
			return inwards.At(t)
		}
	}
}

type nearest struct {
	distance float64
	foot     exact.Point
	wall     int32
}

func (s *Snapper) search(node int, p exact.Point, best *nearest) {
	if n := len(s.m.fans); node >= n {
		wall := s.m.Edge(s.m.fans[node-n])
		dx, dy := wall.B.X-wall.A.X, wall.B.Y-wall.A.Y
		length := math.Hypot(dx, dy)
		foot := wall.At(min(max(((p.X-wall.A.X)*(dx/length)+(p.Y-wall.A.Y)*(dy/length))/length, 0), 1))
		if dy == 0 && foot != wall.A && foot != wall.B {
			foot.X = p.X
		} else if dx == 0 && foot != wall.A && foot != wall.B {
			foot.Y = p.Y
		}
		if d := math.Hypot(foot.X-p.X, foot.Y-p.Y); d < best.distance {
			*best = nearest{d, foot, s.m.fans[node-n]}
		}
		return
	}
	near, far := 2*node, 2*node+1
	if s.boxes[far].distance(p) < s.boxes[near].distance(p) {
		near, far = far, near
	}
	for _, child := range [2]int{near, far} {
		if s.boxes[child].distance(p) < best.distance {
			s.search(child, p, best)
		}
	}
}

func (b bounds) distance(p exact.Point) float64 {
	return math.Hypot(max(b.min.X-p.X, p.X-b.max.X, 0), max(b.min.Y-p.Y, p.Y-b.max.Y, 0))
}
