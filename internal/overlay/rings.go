package overlay

import (
	"slices"
	"sort"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A rule says which winding numbers are filled.
type rule func(winding) bool

// side is +1 if only the face above e is filled, -1 if only that below is, and 0 if e is not on the boundary.
func (filled rule) side(e *edge) int32 {
	switch below, above := filled(e.below), filled(e.below.plus(e.weight)); {
	case below == above:
		return 0
	case above:
		return 1
	}
	return -1
}

// boundary is edges whose ground winds once round what is filled.
func (g *graph) boundary(filled rule) []edge {
	var edges []edge
	for _, e := range g.edges {
		if side := filled.side(&e); side != 0 {
			edges = append(edges, edge{a: e.a, b: e.b, weight: winding{ground: side}})
		}
	}
	return edges
}

// A wall is an edge of the boundary, directed to have the filled side on its left.
type wall struct {
	from, to exact.Point
	edge     int32
}

// polygons is what is filled, as valid polygons in the order of their least vertices.
func (g *graph) polygons(filled rule) [][][]exact.Point {
	var walls []wall
	for i := range g.edges {
		switch e := &g.edges[i]; filled.side(e) {
		case 1:
			walls = append(walls, wall{e.a, e.b, int32(i)})
		case -1:
			walls = append(walls, wall{e.b, e.a, int32(i)})
		}
	}
	rings, ringOf := traceRings(walls, len(g.edges))

	// A ring's first edge is the lower one at its least vertex. If the face above that is filled, it is an outer ring.
	// If not, it is a hole in the face below, which the edge under it also touches.
	var polygons [][][]exact.Point
	partOfRing := slices.Repeat([]int32{none}, len(rings))
	partAt := make([]int32, len(g.edges)) // the polygon that touches the edge, if one does
	for i := range g.edges {
		e := &g.edges[i]
		if e.floor != none {
			partAt[i] = partAt[e.floor]
		}
		side := filled.side(e)
		if side == 0 {
			continue
		}
		r := ringOf[i]
		if partOfRing[r] == none {
			if side > 0 {
				partAt[i], polygons = int32(len(polygons)), append(polygons, nil)
			}
			partOfRing[r] = partAt[i]
			start := slices.Index(rings[r], e.a)
			polygons[partAt[i]] = append(polygons[partAt[i]], slices.Concat(rings[r][start:], rings[r][:start]))
		}
		partAt[i] = partOfRing[r]
	}
	return polygons
}

// traceRings links walls into simple rings, and gives each wall's ring by its edge. It follows the boundary of one
// face at a time, and cuts off a ring whenever it comes back to a vertex.
func traceRings(walls []wall, edges int) (rings [][]exact.Point, ringOf []int32) {
	slices.SortFunc(walls, func(v, w wall) int {
		if v.from != w.from {
			return compare(v.from, w.from)
		}
		return compareAngles(v.from, v.to, w.to)
	})
	ringOf = make([]int32, edges)
	used := make([]bool, len(walls))
	depth := make([]int, len(walls)) // by a vertex's first wall: 1 + its position on the path, or 0
	var path, vertices []int
	for start := range walls {
		if used[start] {
			continue
		}
		vertex, _ := leavingWalls(walls, walls[start].from)
		for w := start; !used[w]; {
			used[w], path, vertices = true, append(path, w), append(vertices, vertex)
			depth[vertex] = len(path)
			if vertex, w = nextWall(walls, walls[w]); depth[vertex] == 0 {
				continue
			}
			cut := depth[vertex] - 1
			ring := make([]exact.Point, 0, len(path)-cut)
			for i := cut; i < len(path); i++ {
				ring = append(ring, walls[path[i]].from)
				ringOf[walls[path[i]].edge], depth[vertices[i]] = int32(len(rings)), 0
			}
			rings, path, vertices = append(rings, ring), path[:cut], vertices[:cut]
		}
	}
	return rings, ringOf
}

// leavingWalls is the range of the sorted walls that start at p.
func leavingWalls(walls []wall, p exact.Point) (first, end int) {
	first = sort.Search(len(walls), func(i int) bool { return !walls[i].from.Less(p) })
	if first+1 == len(walls) || walls[first+1].from != p {
		return first, first + 1
	}
	return first, sort.Search(len(walls), func(i int) bool { return p.Less(walls[i].from) })
}

// nextWall gives the first wall at w's end, and the one that bounds the same wedge as w: the next clockwise from it.
func nextWall(walls []wall, w wall) (first, next int) {
	first, end := leavingWalls(walls, w.to)
	n := end - first
	i := sort.Search(n, func(i int) bool { return compareAngles(w.to, walls[first+i].to, w.from) > 0 })
	return first, first + (i+n-1)%n
}

// compareAngles orders p and q counter-clockwise about o, from just after straight down.
func compareAngles(o, p, q exact.Point) int {
	if pFirst, qFirst := o.Less(p), o.Less(q); pFirst != qFirst {
		return compare(o, p)
	}
	return exact.Orient(o, q, p)
}
