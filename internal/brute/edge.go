package brute

import (
	"math/big"

	"github.com/viscount-geo/viscount/internal/shape"
)

// An edge is a closed segment. Its ends may be equal.
type edge struct {
	a, b *Point
	box  box
}

func newEdge(a, b *Point) edge { return edge{a, b, boxOf(a, b)} }

func edgesOf(s shape.Shape, chains ...shape.Chain) []edge {
	var edges []edge
	for _, c := range chains {
		points := s.Points[c.Start:c.End]
		if len(points) == 1 {
			edges = append(edges, newEdge(At(points[0]), At(points[0])))
		}
		for i := 1; i < len(points); i++ {
			edges = append(edges, newEdge(At(points[i-1]), At(points[i])))
		}
	}
	return edges
}

func (e edge) has(p *Point) bool {
	return order(e.a, p)*order(p, e.b) >= 0 && Orient(e.a, e.b, p) == 0
}

// crosses reports whether each edge has an end strictly on either side of the other.
func (e edge) crosses(f edge) bool {
	return Orient(e.a, e.b, f.a)*Orient(e.a, e.b, f.b) < 0 && Orient(f.a, f.b, e.a)*Orient(f.a, f.b, e.b) < 0
}

func (e edge) touches(f edge) bool {
	return e.box.meets(f.box) && (e.crosses(f) || e.has(f.a) || e.has(f.b) || f.has(e.a) || f.has(e.b))
}

func (e edge) meetsLine(u, v *Point) bool { return Orient(u, v, e.a)*Orient(u, v, e.b) <= 0 }

// onLine returns the ends of the part of e on the line uv, which meets it.
func (e edge) onLine(u, v *Point) []*Point {
	var ends []*Point
	for _, p := range []*Point{e.a, e.b} {
		if Orient(u, v, p) == 0 {
			ends = append(ends, p)
		}
	}
	if ends != nil {
		return ends
	}
	a, b := Area(u, v, e.a), Area(u, v, e.b)
	return []*Point{Along(e.a, e.b, new(big.Rat).Quo(a, sub(a, b)))}
}

// encloses reports whether a ray from p to the right crosses an odd number of the edges, none of which has p.
func encloses(edges []edge, p *Point) bool {
	odd := false
	for _, e := range edges {
		aAbove, bAbove := e.a.y.compare(p.y) > 0, e.b.y.compare(p.y) > 0
		if aAbove != bAbove && (Orient(e.a, e.b, p) > 0) == bAbove {
			odd = !odd
		}
	}
	return odd
}
