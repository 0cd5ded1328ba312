package motion

import (
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// A slab is a closed interval of time in which each of two movers keeps to one step. It is reused for one after
// another.
type slab struct {
	Limits
	half   exact.Point // the sine and cosine of half the angle of view, times any positive number
	mesh   *mesh.Mesh
	movers *Movers
	work   Work

	steps      [2]int
	start, end float64
	at         [2][2]exact.Point // each mover's place at the start and the end, rounded
	onFixes    [2]bool           // nothing was rounded
	slack      float64           // bounds the sum of the errors of a coordinate of each mover
	exact      [2]vector         // once needed
	events     []event

	stack   []passage
	scratch [4][]span
}

// A passage says that the sightline enters a triangle by this half-edge during this span.
type passage struct {
	edge int32
	when span
}

func newSlab(m *Movers, limits Limits) slab {
	half := exact.Direction(limits.Angle / 2)
	half.X = max(half.X, math.SmallestNonzeroFloat64) // or the view would be a whole line
	return slab{Limits: limits, half: half, mesh: m.mesh, movers: m,
		events: []event{before: {lo: -1, hi: -1}, start: {}, end: {lo: 1, hi: 1}, after: {lo: 2, hi: 2}}}
}

// reset makes s the slab of two steps between two times, and returns the whole of it.
func (s *slab) reset(steps [2]int, from, to float64) span {
	s.work.Slabs++
	s.steps, s.start, s.end, s.events, s.slack = steps, from, to, s.events[:after+1], tiny
	for k, step := range steps {
		a, b := s.movers.fixes[step], s.movers.fixes[step+1]
		s.at[k], s.exact[k].weight = [2]exact.Point{a.At, b.At}, exact.Number{}
		if s.onFixes[k] = a.At == b.At || a.T == from && b.T == to; !s.onFixes[k] {
			// The share of the step has 3 roundings, its length 1 and their product 1; the sum has one more.
			s.at[k] = [2]exact.Point{between(a, b, from), between(a, b, to)}
			s.slack += 8 * unit * (norm(a.At) + norm(b.At))
		}
	}
	if from == to {
		return span{start, start}
	}
	return span{start, end}
}

func between(a, b Fix, t float64) exact.Point {
	share := (t - a.T) / (b.T - a.T)
	return exact.Point{X: a.At.X + float64(share*(b.At.X-a.At.X)), Y: a.At.Y + float64(share*(b.At.Y-a.At.Y))}
}

// walk appends to dst the parts of when in which the sightline is clear. They may overlap, and are in no order.
func (s *slab) walk(dst, when []span) []span {
	triangles := s.movers.triangles(s.steps[0])
	for _, t := range triangles {
		here := when
		for e := 3 * t; e < 3*t+3 && len(triangles) > 1 && len(here) > 0; e++ {
			inside, _ := s.sides(0, e)
			s.scratch[e%2] = s.clip(s.scratch[e%2][:0], here, &inside)
			here = s.scratch[e%2]
		}
		if len(here) > 0 {
			dst = s.depart(dst, here, t)
		}
	}
	for len(s.stack) > 0 {
		p := s.stack[len(s.stack)-1]
		s.stack = s.stack[:len(s.stack)-1]
		s.work.Triangles++
		// The sightline has the tail of p.edge on its left and the head on its right. The third corner picks the way
		// out.
		right, left := mesh.Next(p.edge), mesh.Prev(p.edge)
		withinRight, beyondRight := s.sides(1, right)
		withinLeft, beyondLeft := s.sides(1, left)
		when := []span{p.when}
		if withinRight.n > 0 && withinLeft.n > 0 {
			dst = s.clipAll(dst, when, &withinRight, &withinLeft)
		}
		if beyondRight.n > 0 || beyondLeft.n > 0 {
			cornerLeft, cornerRight := s.solve(form{kind: vertexLeft, u: s.mesh.Origin[left]})
			s.leave(right, when, &beyondRight, &cornerLeft)
			s.leave(left, when, &beyondLeft, &cornerRight)
		}
	}
	return dst
}

// depart starts the walk from triangle t, which holds mover 0 during when.
func (s *slab) depart(dst, when []span, t int32) []span {
	s.work.Triangles++
	var within [3]times
	for k := range int32(3) {
		e := 3*t + k
		var beyond times
		if within[k], beyond = s.sides(1, e); beyond.n > 0 && s.mesh.Twin[e] != mesh.Wall {
			_, tailRight := s.solve(form{kind: vertexLeft, u: s.mesh.Origin[e]})
			headLeft, _ := s.solve(form{kind: vertexLeft, u: s.mesh.Origin[mesh.Next(e)]})
			s.leave(e, when, &beyond, &tailRight, &headLeft)
		}
	}
	return s.clipAll(dst, when, &within[0], &within[1], &within[2])
}

// leave sends the walk across half-edge e, for the parts of when that meet all the conditions.
func (s *slab) leave(e int32, when []span, conditions ...*times) {
	if twin := s.mesh.Twin[e]; twin != mesh.Wall {
		var parts [4]span
		for _, part := range s.clipAll(parts[:0], when, conditions...) {
			s.stack = append(s.stack, passage{twin, part})
		}
	}
}

// clipAll appends to dst the parts of spans that meet all the conditions.
func (s *slab) clipAll(dst, spans []span, conditions ...*times) []span {
	for _, t := range conditions {
		if t.n == 0 {
			return dst
		}
	}
	next := 2
	for _, t := range conditions {
		if t.spans[0] != (span{before, after}) {
			s.scratch[next] = s.clip(s.scratch[next][:0], spans, t)
			spans, next = s.scratch[next], next^1
		}
	}
	dst = append(dst, spans...)
	return dst
}

// sides returns when a mover is on the side of half-edge e that its triangle is on, and when on the other. Both halves
// of an edge use one form, so that their events are known to be equal without arithmetic.
func (s *slab) sides(mover uint8, e int32) (within, beyond times) {
	u, v := s.mesh.Origin[e], s.mesh.Origin[mesh.Next(e)]
	if u < v {
		return s.solve(form{moverLeft, mover, u, v})
	}
	beyond, within = s.solve(form{moverLeft, mover, v, u})
	return within, beyond
}

// near appends to dst the parts of when in which the movers are within range.
func (s *slab) near(dst, when []span) []span {
	within, _ := s.solve(form{kind: inRange})
	return s.clip(dst, when, &within)
}

// inView appends to dst the parts of when in which a mover has the other in its field of view. They may overlap.
func (s *slab) inView(dst, when []span, mover uint8) []span {
	if s.Angle == 360 || s.movers.heading[s.steps[mover]] == noHeading {
		return append(dst, when...)
	}
	_, withinLeft := s.solve(form{kind: leftOfView, mover: mover, u: 1})
	withinRight, _ := s.solve(form{kind: leftOfView, mover: mover, u: -1})
	if s.Angle < 180 {
		return s.clipAll(dst, when, &withinLeft, &withinRight)
	}
	if dst = s.clip(dst, when, &withinLeft); s.Angle == 180 {
		return dst
	}
	return s.clip(dst, when, &withinRight)
}

// union sorts spans and joins those that meet.
func (s *slab) union(spans []span) []span {
	if len(spans) < 2 {
		return spans
	}
	slices.SortFunc(spans, func(a, b span) int { return s.compare(a.from, b.from) })
	joined := spans[:1]
	for _, a := range spans[1:] {
		if last := &joined[len(joined)-1]; s.compare(last.to, a.from) < 0 {
			joined = append(joined, a)
		} else if s.compare(last.to, a.to) < 0 {
			last.to = a.to
		}
	}
	return joined
}
