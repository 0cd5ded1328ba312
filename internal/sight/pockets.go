package sight

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A pocket is a dead end of the mesh, with the box round it. Most triangles are in small ones, and a range that holds a
// pocket need not be tested in it.
type pocket struct {
	low, high exact.Point
	door      int32 // the way in, or shut for a triangle that begins no pocket
}

// FindPockets speeds up sight under a range, in O(n) time. Call it before m is shared.
func (m *Map) FindPockets() {
	m.pockets = make([]pocket, m.mesh.Triangles())
	for t := range m.pockets {
		corners := m.mesh.Corners(int32(t))
		low, high := exact.Bounds(corners[:])
		m.pockets[t] = pocket{low, high, shut}
	}
	for first := range int32(len(m.pockets)) {
		// A triangle with one way left out of it begins a pocket, and adds that to its neighbour.
		for t := first; m.pockets[t].door == shut; {
			exits, exit := 0, int32(shut)
			for e := 3 * t; e < 3*t+3; e++ {
				if door := m.beyond(e); door != shut && m.pockets[door/3].door != door {
					exits, exit = exits+1, e
				}
			}
			if exits != 1 {
				break
			}
			inner := &m.pockets[t]
			inner.door, t = exit, m.mesh.Twin[exit]/3
			outer := &m.pockets[t]
			outer.low, outer.high = exact.Bounds([]exact.Point{inner.low, inner.high, outer.low, outer.high})
		}
	}
}

// farthest bounds the squared distance from p to all that a cone can reach by a door, under the limiter's scale.
func (e *Eye) farthest(p exact.Point, door int32) float64 {
	low, high := e.mesh.Min, e.mesh.Max
	if t := uint32(door) / 3; e.pockets != nil && e.pockets[t].door == door {
		low, high = e.pockets[t].low, e.pockets[t].high
	}
	// The larger of a and b is half of a + b + |a - b|, which takes no branch.
	a, b := e.limits.offset(low, p), e.limits.offset(p, high)
	x, y := a.X+b.X+math.Abs(a.X-b.X), a.Y+b.Y+math.Abs(a.Y-b.Y)
	return (x*x + y*y) / 4
}
