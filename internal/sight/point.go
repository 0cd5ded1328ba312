package sight

import (
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// A cone is a point's closed cone, about to go through a door.
type cone struct {
	door        int32
	left, right int32 // the vertices that its rays pass through
	cuts        int32 // a bit for each ray that is known to cut the triangle
}

// The bits of cuts are laid out as the two flags of a Visit.
const (
	cutsLeft  = 1
	cutsRight = 1 << 8
)

// fromPoint expands the cones of p, which is at the given place.
func (e *Eye) fromPoint(p exact.Point, at mesh.Place) {
	m := e.mesh
	e.cones = e.cones[:0]
	switch at.Kind {
	case mesh.Face:
		e.seeWhole(at.Index)
		e.open(3 * at.Index)
		e.open(3*at.Index + 1)
		e.open(3*at.Index + 2)
	case mesh.Edge:
		for _, half := range [2]int32{at.Index, m.Twin[at.Index]} {
			if half != mesh.Wall {
				e.seeWhole(half / 3)
				e.open(mesh.Next(half))
				e.open(mesh.Prev(half))
			}
		}
	case mesh.Vertex:
		for spoke := range m.Spokes(at.Index) {
			e.seeWhole(spoke / 3)
			e.open(mesh.Next(spoke))
		}
	}
	for e.offer() && len(e.cones) > 0 {
		e.expand(p)
	}
}

// open queues the cone through all of half-edge h.
func (e *Eye) open(h int32) {
	if door := e.beyond(h); door != shut {
		e.cones = append(e.cones, cone{door: door, left: e.mesh.Origin[mesh.Next(h)], right: e.mesh.Origin[h]})
	}
}

// expand takes up to a batch of cones through their triangles, breadth first.
func (e *Eye) expand(p exact.Point) {
	f, room := &e.front, e.Batch+1
	f.eye, f.next, f.limit = p, 0, e.Batch
	f.cones, f.visits, f.vertices = slices.Grow(e.cones, 2*room), slices.Grow(e.visits, room), slices.Grow(e.vertices, room)
	f.advance()
	e.Steps += int64(f.next)
	e.cones, e.visits, e.vertices = f.cones[:copy(f.cones, f.cones[f.next:])], f.visits, f.vertices
}
