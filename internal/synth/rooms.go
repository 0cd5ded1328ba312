package synth

import (
	"math/rand/v2"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
)

// rooms returns the union of random cells and half cells of a grid, the part with the most tiles first. Tiles that meet
// only at a corner make pinches, and where a straight wall loses its vertex there, a corner touches the middle of an
// edge.
func rooms(rng *rand.Rand) [][][]exact.Point {
	var tiles [][]exact.Line
	for len(tiles) < 6 {
		tiles = nil
		columns, rows := 4+rng.IntN(3), 3+rng.IntN(3)
		for k := range columns * rows {
			x, y := 2*(k%columns), 2*(k/columns)
			tile := rectangle(x, y, x+2, y+2)
			switch choice := rng.IntN(20); {
			case choice < 4:
				tile = slices.Delete(tile, choice, choice+1)
			case choice < 9:
				continue
			}
			tiles = append(tiles, ringWalls(tile))
		}
	}
	parts := connect(tiles)
	slices.SortStableFunc(parts, func(a, b []exact.Line) int { return len(b) - len(a) })
	var polygons [][][]exact.Point
	for _, edges := range parts {
		rings := outline(edges)
		for i := range rings {
			rings[i] = straighten(rng, rings[i])
		}
		polygons = append(polygons, rings)
	}
	return polygons
}

// connect groups tiles that share an edge, and returns the edges of each group.
func connect(tiles [][]exact.Line) [][]exact.Line {
	owner := map[exact.Line]int{}
	for i, tile := range tiles {
		for _, e := range tile {
			owner[e] = i
		}
	}
	var parts [][]exact.Line
	taken := make([]bool, len(tiles))
	for i := range tiles {
		if taken[i] {
			continue
		}
		taken[i] = true
		edges := slices.Clone(tiles[i])
		for k := 0; k < len(edges); k++ {
			if j, ok := owner[edges[k].Reverse()]; ok && !taken[j] {
				taken[j] = true
				edges = append(edges, tiles[j]...)
			}
		}
		parts = append(parts, edges)
	}
	return parts
}

// outline chains the unshared edges of a connected group of tiles into simple rings, the outer ring first.
func outline(edges []exact.Line) [][]exact.Point {
	shared := func(e exact.Line) bool { return slices.Contains(edges, e.Reverse()) }
	walls := slices.DeleteFunc(slices.Clone(edges), shared)
	rings := [][]exact.Point{nil}
	var path []exact.Point
	for len(walls) > 0 {
		if len(path) <= 1 {
			path = []exact.Point{walls[0].A}
		}
		k := slices.IndexFunc(walls, func(w exact.Line) bool { return w.A == path[len(path)-1] })
		next := walls[k].B
		walls = slices.Delete(walls, k, k+1)
		start := slices.Index(path, next)
		if start < 0 {
			path = append(path, next)
			continue
		}
		ring := slices.Clone(path[start:])
		path = path[:start+1]
		area := 0.0
		for _, w := range ringWalls(ring) {
			area += w.A.X*w.B.Y - w.A.Y*w.B.X
		}
		if area > 0 {
			rings[0] = ring
		} else {
			rings = append(rings, ring)
		}
	}
	return rings
}

// straighten drops most collinear vertices.
func straighten(rng *rand.Rand, ring []exact.Point) []exact.Point {
	var out []exact.Point
	for i, p := range ring {
		if exact.Orient(ring[(i+len(ring)-1)%len(ring)], p, ring[(i+1)%len(ring)]) != 0 || rng.IntN(4) == 0 {
			out = append(out, p)
		}
	}
	return out
}
