package motion

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A form names a polynomial in time whose sign answers a question about the two movers of a slab.
type form struct {
	kind  formKind
	mover uint8 // 0 or 1
	u, v  int32
}

// A formKind says what it means that a form is positive.
type formKind uint8

const (
	vertexLeft formKind = iota // vertex u is left of the sightline from mover 0 to mover 1
	moverLeft                  // the mover is left of the line from vertex u to vertex v
	inRange                    // the movers are within range
	leftOfView                 // the other is left of the left (u = 1) or right (u = -1) edge of the mover's view
)

const (
	unit = 0x1p-53 // the relative error of one rounding
	// tiny is added to the error of every position. Its square covers what a product can lose to underflow.
	tiny = 0x1p-500
)

// A quadratic approximates a form on its slab, in Bernstein form: b0(1-s)² + 2·b1·s(1-s) + b2·s², for s from 0 to 1.
// Each coefficient, and each result of at, is within err of the truth.
type quadratic struct{ b0, b1, b2, err float64 }

func (f quadratic) at(s float64) float64 {
	l, r := f.b0+float64(s*(f.b1-f.b0)), f.b1+float64(s*(f.b2-f.b1))
	return l + float64(s*(r-l))
}

func minus(p, q exact.Point) exact.Point { return exact.Point{X: p.X - q.X, Y: p.Y - q.Y} }
func cross(p, q exact.Point) float64     { return float64(p.X*q.Y) - float64(p.Y*q.X) }
func norm(p exact.Point) float64         { return math.Abs(p.X) + math.Abs(p.Y) }

// product is the cross product of two vectors that change linearly, from a0 and b0 to a1 and b1. Their coordinates are
// within slack, plus 3 units relative to the vector's length, of the truth.
//
// With A and B the vectors' norms, the first error costs slack·(A + B + 2·slack). The second costs 12 units of AB, the
// products and sums 3 more, and each of the two rounds of at 5 more.
func product(a0, a1, b0, b1 exact.Point, slack float64) quadratic {
	a, b := norm(a0)+norm(a1), norm(b0)+norm(b1)
	return quadratic{cross(a0, b0), (cross(a0, b1) + cross(a1, b0)) / 2, cross(a1, b1),
		slack*(a+b+4*slack) + 32*unit*a*b}
}

// estimate returns f in floating point.
func (s *slab) estimate(f form) quadratic {
	points := s.mesh.Points
	switch f.kind {
	case vertexLeft:
		v := points[f.u]
		return product(minus(s.at[0][0], v), minus(s.at[0][1], v), minus(s.at[1][0], v), minus(s.at[1][1], v), s.slack)
	case moverLeft:
		u, p := points[f.u], &s.at[f.mover]
		return linear(minus(points[f.v], u), minus(p[0], u), minus(p[1], u), s.slack)
	}
	eye, other := &s.at[f.mover], &s.at[1-f.mover]
	w0, w1 := minus(other[0], eye[0]), minus(other[1], eye[1])
	if f.kind == inRange {
		g := product(exact.Point{X: -w0.Y, Y: w0.X}, exact.Point{X: -w1.Y, Y: w1.X}, w0, w1, s.slack)
		square := float64(s.Range * s.Range)
		return quadratic{g.b0 + square, g.b1 + square, g.b2 + square, g.err + 16*unit*square}
	}
	from, to := s.heading(f.mover)
	d, sin, cos := minus(to, from), float64(f.u)*s.half.X, s.half.Y
	edge := exact.Point{X: float64(cos*d.X) - float64(sin*d.Y), Y: float64(sin*d.X) + float64(cos*d.Y)}
	return linear(edge, w0, w1, s.slack)
}

// linear is product with a first vector that does not change.
func linear(d, b0, b1 exact.Point, slack float64) quadratic {
	a, b, first, last := norm(d), norm(b0)+norm(b1), cross(d, b0), cross(d, b1)
	return quadratic{first, (first + last) / 2, last, slack*(a+b+4*slack) + 32*unit*a*b}
}

// A vector is (x, y) / weight, where x and y are linear in time and weight is positive.
type vector struct {
	x, y   polynomial
	weight exact.Number
}

func fixed(p exact.Point) vector {
	return vector{polynomial{exact.NumberOf(p.X)}, polynomial{exact.NumberOf(p.Y)}, one}
}

var one = exact.NumberOf(1)

// moving is the place of a mover on the step between two fixes.
func moving(from, to Fix) vector {
	a, b := fixed(from.At), fixed(to.At)
	if from.At == to.At {
		return a
	}
	start, end := exact.NumberOf(from.T), exact.NumberOf(to.T)
	line := func(a, b exact.Number) polynomial { return polynomial{a.Mul(end).Sub(b.Mul(start)), b.Sub(a)} }
	return vector{line(a.x[0], b.x[0]), line(a.y[0], b.y[0]), end.Sub(start)}
}

func (a vector) minus(b vector) vector {
	return vector{a.x.scaled(b.weight).minus(b.x.scaled(a.weight)), a.y.scaled(b.weight).minus(b.y.scaled(a.weight)),
		a.weight.Mul(b.weight)}
}

// cross is a positive multiple of a × b.
func (a vector) cross(b vector) polynomial { return a.x.times(b.y).minus(a.y.times(b.x)) }

// polynomial returns a positive multiple of f, exactly, as a polynomial in time.
func (s *slab) polynomial(f form) polynomial {
	points := s.mesh.Points
	switch f.kind {
	case vertexLeft:
		v := fixed(points[f.u])
		return s.place(0).minus(v).cross(s.place(1).minus(v))
	case moverLeft:
		u := fixed(points[f.u])
		return fixed(points[f.v]).minus(u).cross(s.place(f.mover).minus(u))
	}
	w := s.place(1 - f.mover).minus(s.place(f.mover))
	if f.kind == inRange {
		reach := exact.NumberOf(s.Range).Mul(w.weight)
		return polynomial{reach.Mul(reach)}.minus(w.x.times(w.x).plus(w.y.times(w.y)))
	}
	from, to := s.heading(f.mover)
	d, sin, cos := fixed(to).minus(fixed(from)), exact.NumberOf(float64(f.u)*s.half.X), exact.NumberOf(s.half.Y)
	return vector{x: d.x.scaled(cos).minus(d.y.scaled(sin)), y: d.x.scaled(sin).plus(d.y.scaled(cos))}.cross(w)
}

// place is where a mover of the slab is, exactly.
func (s *slab) place(mover uint8) vector {
	if s.exact[mover].weight.Sign() == 0 {
		s.exact[mover] = moving(s.movers.fixes[s.steps[mover]], s.movers.fixes[s.steps[mover]+1])
	}
	return s.exact[mover]
}

// heading returns the ends of the step that a mover of the slab faces along.
func (s *slab) heading(mover uint8) (from, to exact.Point) {
	step := s.movers.heading[s.steps[mover]]
	return s.movers.fixes[step].At, s.movers.fixes[step+1].At
}
