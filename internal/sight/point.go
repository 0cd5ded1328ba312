package sight

import (
	"math"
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

const (
	cutsLeft = 1 << iota
	cutsRight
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

// expand takes up to a batch of cones through their triangles, breadth first. Which way a cone goes is as good as
// random, so the loop writes both halves and keeps them by arithmetic, with no branch to mispredict.
func (e *Eye) expand(p exact.Point) {
	points, doors, limit := e.mesh.Points, e.doors, e.Batch
	end := len(e.cones)
	queue := slices.Grow(e.cones, limit*2+2)[:end+limit*2+2]
	e.wanted = slices.Grow(e.wanted[:0], limit+1)
	wanted, found, next := e.wanted[:limit+1], 0, 0
	for ; next < end && next < limit; next++ {
		c := queue[next]
		d := &doors[c.door]
		v, l, r := points[d.apex], points[c.left], points[c.right]
		vx, vy := v.X-p.X, v.Y-p.Y
		left, leftBound := exact.Estimate(l.X-p.X, l.Y-p.Y, vx, vy)
		right, rightBound := exact.Estimate(r.X-p.X, r.Y-p.Y, vx, vy)
		if math.Abs(left) <= leftBound || math.Abs(right) <= rightBound {
			left, right = float64(exact.Orient(p, l, v)), float64(exact.Orient(p, r, v))
		}
		// Each is 1 if the apex is outside that ray, so that the whole cone takes the other way.
		pastLeft, pastRight := bit(left > 0), bit(right < 0)
		if d.apexWanted && pastLeft|pastRight == 0 {
			e.vertices = append(e.vertices, d.apex)
		}
		wanted[found] = cone{c.door, c.left, c.right, c.cuts | pastLeft*cutsLeft | pastRight*cutsRight}
		found += int(bit(d.wanted))
		queue[end] = cone{d.left, c.left, choose(pastRight, c.right, d.apex), c.cuts&cutsLeft | pastRight*cutsRight}
		end += int((1 - pastLeft) & bit(d.left != shut))
		queue[end] = cone{d.right, choose(pastLeft, c.left, d.apex), c.right, c.cuts&cutsRight | pastLeft*cutsLeft}
		end += int((1 - pastRight) & bit(d.right != shut))
	}
	e.Steps += int64(next)
	e.cones = queue[:copy(queue, queue[next:end])]

	first := len(e.visits)
	e.visits = slices.Grow(e.visits, found)[:first+found]
	for i, c := range wanted[:found] {
		v := &e.visits[first+i]
		v.Left.A, v.Left.B, v.Right.A, v.Right.B = p, points[c.left], p, points[c.right]
		v.Triangle, v.Entry = int32(uint32(c.door)/3), c.door
		v.CutsLeft, v.CutsRight = c.cuts&cutsLeft != 0, c.cuts&cutsRight != 0
	}
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// choose is a if the bit is 1, and b if it is 0.
func choose(bit, a, b int32) int32 { return b ^ (a^b)&-bit }
