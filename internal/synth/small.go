package synth

import (
	"math/rand/v2"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
)

// Small returns a lattice scene of a few dozen vertices: rooms, a hall, a spiral or a random polygon. Unless it has to
// be simple, it may have holes, pinches and several parts. Rings wind either way and have collinear and repeated
// vertices.
func Small(rng *rand.Rand, simple bool) Scene {
	var s Scene
	switch kind := rng.IntN(6); {
	case kind == 0:
		s = newScene("hall", true, [][]exact.Point{hall(rng)})
	case kind == 1:
		s = Spiral(12 + 2*rng.IntN(7))
	case kind <= 3:
		s = newScene("untangled", true, [][]exact.Point{untangled(rng)})
	case simple:
		s = newScene("rooms", true, rooms(rng)[0][:1])
	default:
		s = newScene("rooms", true, rooms(rng)...)
	}
	if !simple {
		for range 1 + rng.IntN(4) {
			s.Polygons[0] = addHole(rng, s.Polygons[0])
		}
	}
	for _, rings := range s.Polygons {
		for i := range rings {
			rings[i] = roughen(rng, rings[i])
		}
	}
	return s
}

// hall is a corridor with a jagged floor and ceiling.
func hall(rng *rand.Rand) []exact.Point {
	n := 6 + rng.IntN(10)
	ring := make([]exact.Point, 2*n)
	for x := range n {
		ring[x], ring[2*n-1-x] = pt(x, rng.IntN(5)), pt(x, 5+rng.IntN(5))
	}
	return ring
}

// untangled joins random lattice points, and reverses stretches of the ring until it is simple.
func untangled(rng *rand.Rand) []exact.Point {
	for {
		const side = 11
		var ring []exact.Point
		for _, k := range rng.Perm(side * side)[:8+rng.IntN(18)] {
			ring = append(ring, pt(k%side, k/side))
		}
		for range 200 {
			i, j, found := tangle(ring)
			if !found {
				return ring
			}
			if walls := ringWalls(ring); cross(walls[i], walls[j]) {
				slices.Reverse(ring[i+1 : j+1])
			} else {
				k := rng.IntN(len(ring))
				ring[j], ring[k] = ring[k], ring[j]
			}
		}
	}
}

// addHole tries to cut a lattice triangle or square out of a polygon. The hole touches the boundary at one point at
// most, so the polygon stays connected.
func addHole(rng *rand.Rand, rings [][]exact.Point) [][]exact.Point {
	walls := wallsOf([][][]exact.Point{rings})
	lo, hi := bounds(walls)
	for range 40 {
		x, y := int(lo.X)+rng.IntN(int(hi.X-lo.X)), int(lo.Y)+rng.IntN(int(hi.Y-lo.Y))
		hole := rectangle(x, y, x+1, y+1)
		if rng.IntN(3) > 0 {
			hole = []exact.Point{pt(x, y), pt(x+rng.IntN(3), y+rng.IntN(5)-2), pt(x+rng.IntN(5)-2, y+rng.IntN(3))}
		}
		if exact.Orient(hole[0], hole[1], hole[2]) != 0 && fits(ringWalls(hole), walls) {
			return append(rings, hole)
		}
	}
	return rings
}

func fits(hole, walls []exact.Line) bool {
	contacts := map[exact.Point]bool{}
	for _, h := range hole {
		for _, w := range walls {
			if cross(h, w) {
				return false
			}
			if onWall(w, h.A) {
				contacts[h.A] = true
			}
			if onWall(h, w.A) {
				contacts[w.A] = true
			}
		}
	}
	return len(contacts) <= 1 &&
		!slices.ContainsFunc(hole, func(h exact.Line) bool { return !contacts[h.A] && !enclosed(h.A, walls) }) &&
		!slices.ContainsFunc(walls, func(w exact.Line) bool { return !contacts[w.A] && enclosed(w.A, hole) })
}

// roughen writes the same ring another way: from any vertex, in either direction, with a few vertices repeated.
func roughen(rng *rand.Rand, ring []exact.Point) []exact.Point {
	var out []exact.Point
	start := rng.IntN(len(ring))
	for i := range ring {
		out = append(out, ring[(start+i)%len(ring)])
		if rng.IntN(20) == 0 {
			out = append(out, out[len(out)-1])
		}
	}
	if rng.IntN(2) == 0 {
		out = append(out, out[0])
	}
	if rng.IntN(2) == 0 {
		slices.Reverse(out)
	}
	return out
}
