package motion

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// An event is a root of a form strictly inside its slab.
type event struct {
	lo, hi float64 // it lies strictly between these shares of the slab
	form   form
	rising bool
	value  *surd // once needed
}

// A moment is the position of an event in its slab's list, which begins with four that stand for no root.
type moment int32

const (
	before moment = iota // any time before the slab
	start
	end
	after
)

// A span is a closed interval of time.
type span struct{ from, to moment }

// A times is a union of up to two spans, which may reach beyond the slab.
type times struct {
	n     int32
	spans [2]span
}

var always, never = during(before, after), times{}

func during(from, to moment) times { return times{1, [2]span{{from, to}}} }

// except is all time but that strictly between two moments.
func except(from, to moment) times { return times{2, [2]span{{before, from}, {to, after}}} }

// compare orders two moments of the slab exactly.
func (s *slab) compare(a, b moment) int {
	x, y := &s.events[a], &s.events[b]
	switch {
	case a == b:
		return 0
	case x.hi <= y.lo:
		return -1
	case y.hi <= x.lo:
		return 1
	case x.form == y.form && x.rising == y.rising:
		return 0
	}
	s.work.Exact++
	return s.value(a).compare(s.value(b))
}

// value is the time of an event, exactly.
func (s *slab) value(at moment) surd {
	e := &s.events[at]
	if e.value == nil {
		root := s.polynomial(e.form).root(e.rising)
		e.value = &root
	}
	return *e.value
}

// solve returns when f is at least 0, and when it is at most 0.
func (s *slab) solve(f form) (positive, negative times) {
	g := s.estimate(f)
	switch {
	case g.b0 > g.err && g.b1 > g.err && g.b2 > g.err:
		return always, never
	case g.b0 < -g.err && g.b1 < -g.err && g.b2 < -g.err:
		return never, always
	}
	if positive, negative, sure := s.solveRounded(f, g); sure {
		return positive, negative
	}
	if positive, negative, sure := s.solveAtFixes(f); sure {
		return positive, negative
	}
	return s.solveExactly(f)
}

// solveRounded is solve for a form that is surely not zero at the ends of the slab, and has no roots close together.
func (s *slab) solveRounded(f form, g quadratic) (positive, negative times, sure bool) {
	first, middle, last := math.Abs(g.b0)-g.err, math.Abs(g.b1)+g.err, math.Abs(g.b2)-g.err
	if first <= 0 || last <= 0 {
		return never, never, false
	}
	// Turn g so that it starts positive.
	turned := g.b0 < 0
	if turned {
		g = quadratic{-g.b0, -g.b1, -g.b2, g.err}
	}
	// These are the roots in s/(1-s), by the formula that does not cancel: b0/k and k/b2.
	k := math.Copysign(math.Abs(g.b1)+math.Sqrt(max(float64(g.b1*g.b1)-float64(g.b0*g.b2), 0)), -g.b1)
	falls, rises := g.b0/(g.b0+k), k/(k+g.b2)
	switch {
	case g.b2 < 0:
		if k < 0 {
			falls = rises
		}
		root := s.enclose(event{0, 1, f, turned, nil}, g, falls, false)
		positive, negative = during(before, root), during(root, after)
	case middle*middle*(1+8*unit)+tiny < first*last:
		positive, negative = always, never
	default:
		lowest := (falls + rises) / 2
		if !(0 < lowest && lowest < 1 && g.at(lowest) < -g.err) {
			return never, never, false
		}
		from := s.enclose(event{0, lowest, f, turned, nil}, g, falls, false)
		to := s.enclose(event{lowest, 1, f, !turned, nil}, g, rises, true)
		positive, negative = except(from, to), during(from, to)
	}
	if turned {
		return negative, positive, true
	}
	return positive, negative, true
}

// enclose records e, the one root of g within its bounds, after narrowing those round a guess if g's signs bear it out.
func (s *slab) enclose(e event, g quadratic, guess float64, rising bool) moment {
	slope := (g.b1-g.b0)*(1-guess) + (g.b2-g.b1)*guess
	margin := 2*g.err/math.Abs(slope) + 8*unit
	direction := -1.0
	if rising {
		direction = 1
	}
	if lo := guess - margin; e.lo < lo && lo < e.hi && direction*g.at(lo) < -g.err {
		e.lo = lo
	}
	if hi := guess + margin; e.lo < hi && hi < e.hi && direction*g.at(hi) > g.err {
		e.hi = hi
	}
	s.events = append(s.events, e)
	return moment(len(s.events) - 1)
}

// solveAtFixes is solve for the usual ties on a lattice. If the slab runs from fix to fix, orientations of input points
// give the signs of the Bernstein coefficients. Unless they differ, f is zero throughout, or nowhere but at an end.
func (s *slab) solveAtFixes(f form) (positive, negative times, sure bool) {
	var first, last, early, late int
	switch p, q := &s.at[0], &s.at[1]; {
	case f.kind == vertexLeft && s.onFixes[0] && s.onFixes[1]:
		v := s.mesh.Points[f.u]
		first, last = exact.Orient(p[0], q[0], v), exact.Orient(p[1], q[1], v)
		early, late = exact.Orient(p[0], q[1], v), exact.Orient(p[1], q[0], v)
	case f.kind == moverLeft && s.onFixes[f.mover]:
		line := exact.Line{A: s.mesh.Points[f.u], B: s.mesh.Points[f.v]}
		first, last = line.Side(s.at[f.mover][0]), line.Side(s.at[f.mover][1])
	default:
		return never, never, false
	}
	least, most := min(first, last, early, late), max(first, last, early, late)
	if least == 0 && most == 0 {
		return always, always, true
	}
	zero := except(before, after)
	if first == 0 {
		zero.spans[0].to = start
	}
	if last == 0 {
		zero.spans[1].from = end
	}
	if least < 0 {
		return zero, always, most <= 0
	}
	return always, zero, true
}

// solveExactly is solve for every case.
func (s *slab) solveExactly(f form) (positive, negative times) {
	s.work.Exact++
	g := s.polynomial(f)
	var sign int // of g at late times
	switch {
	case g[2].Sign() != 0:
		sign, positive, negative = g[2].Sign(), always, never
		if g.discriminant().Sign() >= 0 {
			from, to := s.locate(f, g, sign < 0), s.locate(f, g, sign > 0)
			positive, negative = except(from, to), during(from, to)
		}
	case g[1].Sign() != 0:
		sign = g[1].Sign()
		root := s.locate(f, g, sign > 0)
		positive, negative = during(root, after), during(before, root)
	case g[0].Sign() != 0:
		sign, positive, negative = g[0].Sign(), always, never
	default:
		return always, always
	}
	if sign < 0 {
		return negative, positive
	}
	return positive, negative
}

// locate returns the moment of a root of g, which is the polynomial of f.
func (s *slab) locate(f form, g polynomial, rising bool) moment {
	root := g.root(rising)
	if c := root.compare(surdOf(s.start)); c <= 0 {
		return start + moment(c)
	}
	if c := root.compare(surdOf(s.end)); c >= 0 {
		return end + moment(c)
	}
	s.events = append(s.events, event{0, 1, f, rising, &root})
	return moment(len(s.events) - 1)
}

// clip appends to dst the parts of spans that lie in t.
func (s *slab) clip(dst, spans []span, t *times) []span {
	for _, a := range spans {
		for _, b := range t.spans[:t.n] {
			if b.from == before || s.compare(a.from, b.from) > 0 {
				b.from = a.from
			}
			if b.to == after || s.compare(a.to, b.to) < 0 {
				b.to = a.to
			}
			if b == a || s.compare(b.from, b.to) <= 0 {
				dst = append(dst, b)
			}
		}
	}
	return dst
}

// rounded returns the ends of a span as float64. Each is the nearest, except that a span is never made to include an
// end of the slab: at the times of fixes, the answer stays exact.
func (s *slab) rounded(a span) (from, to float64) {
	from, to = s.time(a.from), s.time(a.to)
	if from == s.start && a.from > after {
		from = math.Nextafter(from, s.end)
		to = max(from, to)
	}
	if to == s.end && a.to > after {
		to = math.Nextafter(to, s.start)
	}
	return min(from, to), to
}

func (s *slab) time(at moment) float64 {
	switch at {
	case start:
		return s.start
	case end:
		return s.end
	}
	return s.value(at).round()
}
