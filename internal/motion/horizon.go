package motion

import (
	"slices"

	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// lookTriangles is about what it costs to look from one step, in triangles of a flood.
const lookTriangles = 64

// A horizon is the triangles that the path of one piece sees, at whatever time. Nobody outside them is seen. It is drawn
// only once the piece has cost as much without it, as happens among many movers in a large scene.
type horizon struct {
	drawn bool
	due   int64 // the work at which to draw it
	box   box
	seen  []uint64 // for each triangle, the number of the last horizon that held it
	count uint64

	eye  *sight.Eye
	path shape.Set
}

// begin starts on a piece with this tree, at a price for each step.
func (h *horizon) begin(a *stretch, work, price int64) {
	h.drawn, h.due = false, work+price*int64(a.steps())
}

func (h *horizon) draw(l *timeline, a *stretch) {
	m := l.movers
	if h.eye == nil {
		h.eye, h.seen = sight.NewEye(l.doors()), make([]uint64, m.mesh.Triangles())
	}
	h.path.Reset()
	for _, fix := range m.fixes[a.first : a.last+2] {
		h.path.Vertex(fix.At)
	}
	h.path.EndChain(shape.Open)
	h.drawn, h.box, h.count = true, a.box, h.count+1
	// A vertex that is seen is a corner of a visit's triangle, and a step that touches it is covered by all of its own.
	h.eye.Look(h.path.EndShape(), sight.ObserverFunc(func(visits []sight.Visit, _ []int32) bool {
		for i := range visits {
			if t := visits[i].Triangle; h.seen[t] != h.count {
				h.seen[t] = h.count
				for _, p := range m.mesh.Corners(t) {
					h.box = h.box.join(box{p, p})
				}
			}
		}
		return true
	}))
}

// hidesBox reports whether all of b is known to be out of sight.
func (h *horizon) hidesBox(b *box) bool {
	return h.drawn && (b.max.X < h.box.min.X || b.min.X > h.box.max.X || b.max.Y < h.box.min.Y || b.min.Y > h.box.max.Y)
}

// hides reports whether all the steps of b are known to be out of sight.
func (h *horizon) hides(m *Movers, b *stretch) bool {
	return h.drawn && !slices.ContainsFunc(m.near[m.nearStart[b.first]:m.nearStart[b.last+1]], func(t int32) bool {
		return h.seen[t] == h.count
	})
}
