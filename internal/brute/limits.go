package brute

import (
	"math/big"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
)

// Limits restrict sight. The zero value of each sets none.
type Limits struct {
	Range float64
	Field exact.Field // of a first shape that is a point
}

// SeesWithin reports whether a has a sightline to b that keeps the limits.
//
// The shortest sightline between two edges can be slid, at no greater length, until it meets an end of one or a vertex
// of the scene. So it is enough to try the lines through each of those.
func (s *Scene) SeesWithin(a, b shape.Shape, l Limits) bool {
	others := edgesOf(b, b.Chains...)
	for _, e := range edgesOf(a, a.Chains...) {
		for _, f := range others {
			if l.mayReach(e, f) && s.SeesSegment(e.a, e.b, f.a, f.b) && s.edgesWithin(e, f, l) {
				return true
			}
		}
	}
	return holdsSome(a, b) || holdsSome(b, a)
}

// holdsSome reports whether a polygon of a holds a vertex of b. None is on a ring.
func holdsSome(a, b shape.Shape) bool {
	for i, c := range a.Chains {
		for _, e := range edgesOf(b, b.Chains...) {
			if c.Role == shape.Shell && encloses(ringsAt(a, i), e.a) {
				return true
			}
		}
	}
	return false
}

func (s *Scene) edgesWithin(e, f edge, l Limits) bool {
	if e.a.Equal(e.b) {
		return s.pointWithin(e.a, f, l)
	}
	if l.Range == 0 || e.touches(f) {
		return true
	}
	if f.a.Equal(f.b) {
		return s.pointWithin(f.a, e, l)
	}
	for _, v := range s.pivots(e, f) {
		if e.has(v) && s.pointWithin(v, f, l) || f.has(v) && s.pointWithin(v, e, l) ||
			Orient(e.a, e.b, v) != 0 && Orient(f.a, f.b, v) != 0 && s.pivotWithin(v, e, f, l) {
			return true
		}
	}
	return false
}

// pivots returns the ends of two edges, and the vertices that could be between them.
func (s *Scene) pivots(e, f edge) []*Point {
	around := boxOf(e.a, e.b, f.a, f.b)
	between := slices.DeleteFunc(s.Vertices(), func(v *Point) bool { return !around.meets(boxOf(v)) })
	return append(between, e.a, e.b, f.a, f.b)
}

// cuts returns the points of e on the lines from v through the others, with its ends, in order.
func (e edge) cuts(v *Point, others []*Point) []*Point {
	points := []*Point{e.a, e.b}
	for _, u := range others {
		if !u.Equal(v) && e.meetsLine(u, v) {
			points = append(points, e.onLine(u, v)...)
		}
	}
	slices.SortFunc(points, order)
	return slices.CompactFunc(points, (*Point).Equal)
}

// pointWithin tries the ends of the parts of f that p may see, and the foot of its perpendicular.
func (s *Scene) pointWithin(p *Point, f edge, l Limits) bool {
	through := s.pivots(newEdge(p, p), f)
	for _, d := range []*Point{At(l.Field.Left), At(l.Field.Right), NewPoint(sub(f.a.Y(), f.b.Y()), sub(f.b.X(), f.a.X()))} {
		through = append(through, NewPoint(add(p.X(), d.X()), add(p.Y(), d.Y())))
	}
	return slices.ContainsFunc(f.cuts(p, through), func(q *Point) bool {
		x, y := sub(q.X(), p.X()), sub(q.Y(), p.Y())
		return l.reaches(x, y) && l.faces(NewPoint(x, y)) && s.SeesPoint(p, q)
	})
}

func (l Limits) squaredRange() *big.Rat {
	r := new(big.Rat).SetFloat64(l.Range)
	return mul(r, r)
}

// mayReach is false only if the boxes of two edges are too far apart.
func (l Limits) mayReach(e, f edge) bool {
	r := interval{-l.Range, l.Range}
	return l.Range == 0 || box{e.box.x.minus(r), e.box.y.minus(r)}.meets(f.box)
}

func (l Limits) reaches(x, y *big.Rat) bool {
	return l.Range == 0 || add(mul(x, x), mul(y, y)).Cmp(l.squaredRange()) <= 0
}

// faces reports whether a vector is in the field of view.
func (l Limits) faces(d *Point) bool {
	origin, left, right := At(exact.Point{}), At(l.Field.Left), At(l.Field.Right)
	if l.Field.Angle == 0 || l.Field.Angle > 180 && left.Equal(right) {
		return true
	}
	if left.Equal(right) {
		return Orient(origin, left, d) == 0 && order(origin, left)*order(origin, d) >= 0
	}
	return wedge{origin, right, left}.has(d)
}

// pivotWithin tries the sightlines whose line passes through v, which is on the line of neither edge. Between two cuts
// of e, either all of them are clear or none is.
func (s *Scene) pivotWithin(v *Point, e, f edge, l Limits) bool {
	target := func(p *Point) *Point { // where the line from p through v meets f, if that is clear
		if f.meetsLine(p, v) && s.SeesPoint(p, f.onLine(p, v)[0]) {
			return f.onLine(p, v)[0]
		}
		return nil
	}
	cuts := e.cuts(v, s.pivots(e, f))
	for i, p := range cuts {
		if q := target(p); q != nil && l.reaches(sub(q.X(), p.X()), sub(q.Y(), p.Y())) {
			return true
		}
		if i == 0 || target(Along(cuts[i-1], p, big.NewRat(1, 2))) == nil {
			continue
		}
		// With h the height above the line of f, the sightline from a point has length |point - v|·h / (h - h(v)).
		from := cuts[i-1]
		x, y := linear(sub(from.X(), v.X()), sub(p.X(), v.X())), linear(sub(from.Y(), v.Y()), sub(p.Y(), v.Y()))
		h := linear(Area(f.a, f.b, from), Area(f.a, f.b, p))
		drop := h.minus(polynomial{Area(f.a, f.b, v)})
		excess := x.times(x).plus(y.times(y)).times(h).times(h).minus(drop.times(drop).times(polynomial{l.squaredRange()}))
		if !excess.positive() {
			return true
		}
	}
	return false
}
