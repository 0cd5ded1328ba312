package motion

import (
	"cmp"
	"context"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/parallel"
)

// Limits restrict sight. Zero means no limit.
type Limits struct {
	Range float64 // the greatest length of a sightline
	Angle float64 // of the field of view, in degrees up to 360; it gives sight a direction
}

// A Sighting is a maximal closed interval in which mover A sees mover B.
type Sighting struct {
	A, B       int
	Start, End float64
}

// Work counts what a search did.
type Work struct {
	Pairs     int64 // pairs of stretches that were compared
	Slabs     int64
	Triangles int64 // visited by walks and floods
	Exact     int64 // forms solved, and events compared, in exact arithmetic
}

// Sightings returns all sightings, by A, then B, then time. Without a field of view, it gives only those with A < B.
// Intervals that meet once they are rounded are joined. The result does not depend on threads, which is at least 1.
func (m *Movers) Sightings(ctx context.Context, limits Limits, threads int) ([]Sighting, Work, error) {
	if limits.Range > 3*exact.MaxCoordinate {
		limits.Range = 0 // nothing is so far apart, and its square might overflow
	}
	timeline := newTimeline(m)
	found := make([][]Sighting, m.count)
	searches := make([]*search, threads)
	err := parallel.Each(ctx, threads, m.count, func(worker, a int) {
		if searches[worker] == nil {
			searches[worker] = newSearch(ctx, timeline, limits)
		}
		found[a] = searches[worker].mover(a)
	})
	var work Work
	if err != nil {
		return nil, work, err
	}
	for _, s := range searches {
		if s != nil {
			w := s.slab.work
			work = Work{work.Pairs + w.Pairs, work.Slabs + w.Slabs, work.Triangles + w.Triangles, work.Exact + w.Exact}
		}
	}
	all := slices.Concat(found...)
	if limits.Angle != 0 {
		slices.SortFunc(all, inOrder)
	}
	return all, work, nil
}

func inOrder(x, y Sighting) int {
	if c := cmp.Or(x.A-y.A, x.B-y.B); c != 0 {
		return c
	}
	return cmp.Compare(x.Start, y.Start)
}

// A search is the state of one goroutine. It takes one mover at a time, and follows it and each later mover in order of
// time.
type search struct {
	*timeline
	ctx     context.Context
	slab    slab
	flood   flood
	horizon horizon

	pair   [2]int // movers
	found  []Sighting
	latest [][2]int // for each other mover and each direction, where in found its last sighting may be
	spans  [3][]span
}

func newSearch(ctx context.Context, l *timeline, limits Limits) *search {
	m := l.movers
	s := &search{timeline: l, ctx: ctx, slab: newSlab(m, limits), latest: make([][2]int, m.count)}
	s.flood = flood{mesh: m.mesh, visited: make([]uint64, m.mesh.Triangles()), work: &s.slab.work}
	return s
}

// known is what holds for all points of two boxes, and so for any boxes within them.
type known struct{ near, clear bool }

// mover returns the sightings between a and the movers after it.
func (s *search) mover(a int) []Sighting {
	s.found = s.found[:0]
	for _, p := range s.byMover[a] {
		s.horizon.begin(&s.stretches[s.pieces[p].stretch], s.slab.work.Triangles, s.movers.lookPrice)
		s.searchGroup(&s.pieces[p], s.pieces[p].group, known{near: s.slab.Range == 0})
	}
	slices.SortFunc(s.found, inOrder)
	joined := s.found[:min(1, len(s.found))]
	for _, next := range s.found {
		if !joined[len(joined)-1].absorb(next) {
			joined = append(joined, next)
		}
	}
	return slices.Clone(joined)
}

// judge adds to what is known of a stretch and a box, which hold about this many steps. It returns false if nothing can
// be seen between them.
func (s *search) judge(a *stretch, b *box, steps int, k known) (known, bool) {
	if !k.near {
		v := withinRange(&a.box, b, s.slab.Range)
		if k.near = v == forAll; v == forNone {
			return k, false
		}
	}
	if !k.clear && steps > 0 {
		v := s.flood.clear(s.movers.triangles(a.first)[0], &a.box, b, 16*steps)
		if k.clear = v == forAll; v == forNone {
			return k, false
		}
	}
	return k, true
}

// worth is the steps that a flood could save on a group: none, once a horizon prunes it more cheaply.
func (s *search) worth(a *stretch, g *group) int {
	if s.horizon.drawn {
		return 0
	}
	return a.steps() + g.size
}

func (s *search) searchGroup(p *piece, at int, k known) {
	g, a := &s.groups[at], &s.stretches[p.stretch]
	if g.lastMover <= p.run.mover || s.horizon.hidesBox(&g.box) || s.ctx.Err() != nil {
		return
	}
	if !s.horizon.drawn && s.slab.work.Triangles >= s.horizon.due {
		s.horizon.draw(s.timeline, a)
	}
	if g.size == 1 {
		s.searchPieces(p, &s.pieces[g.second], k)
	} else if k, open := s.judge(a, &g.box, s.worth(a, g), k); open {
		s.searchGroup(p, at+1, k)
		s.searchGroup(p, g.second, k)
	}
}

func (s *search) searchPieces(p, q *piece, k known) {
	from, to := max(p.start, q.start), min(p.end, q.end)
	if from > to {
		return
	}
	s.pair = [2]int{p.run.mover, q.run.mover}
	// At a fix, a mover faces both the way it came and the way it goes. If the other arrives or leaves just then, one
	// of those is on a step that they share for no longer than that moment.
	m := s.movers
	if s.slab.Angle != 0 && from == max(m.start(p.run), m.start(q.run)) {
		i, _ := m.stepsAt(p.run, from)
		j, _ := m.stepsAt(q.run, from)
		s.searchSlab([2]int{i, j}, from, from, k)
	}
	s.searchStretches(p.stretch, q.stretch, from, to, k)
	if s.slab.Angle != 0 && to == min(m.end(p.run), m.end(q.run)) {
		_, i := m.stepsAt(p.run, to)
		_, j := m.stepsAt(q.run, to)
		s.searchSlab([2]int{i, j}, to, to, k)
	}
}

func (s *search) searchStretches(i, j int, from, to float64, k known) {
	a, b := &s.stretches[i], &s.stretches[j]
	instant := from == to
	from, to = max(from, a.start, b.start), min(to, a.end, b.end)
	if from > to || from == to && !instant { // a neighbouring pair of stretches has that moment too
		return
	}
	if s.horizon.hides(s.movers, b) {
		return
	}
	s.slab.work.Pairs++
	k, open := s.judge(a, &b.box, a.steps()+b.steps(), k)
	settled := k.near && k.clear
	splitA := a.second != 0 && (b.second == 0 || 2*(a.end-a.start) >= b.end-b.start)
	splitB := b.second != 0 && (a.second == 0 || 2*(b.end-b.start) >= a.end-a.start)
	switch {
	case !open:
	case settled && s.slab.Angle == 0:
		s.report(0, from, to)
	case settled || !splitA && !splitB:
		s.searchSteps(a, b, from, to, k)
	case !splitB:
		s.searchStretches(i+1, j, from, to, k)
		s.searchStretches(a.second, j, from, to, k)
	case !splitA:
		s.searchStretches(i, j+1, from, to, k)
		s.searchStretches(i, b.second, from, to, k)
	default:
		s.searchStretches(i+1, j+1, from, to, k)
		s.searchStretches(i+1, b.second, from, to, k)
		s.searchStretches(a.second, j+1, from, to, k)
		s.searchStretches(a.second, b.second, from, to, k)
	}
}

// searchSteps searches each slab of two stretches between two times.
func (s *search) searchSteps(a, b *stretch, from, to float64, k known) {
	fixes, i, j := s.movers.fixes, a.first, b.first
	for {
		for i < a.last && fixes[i+1].T <= from {
			i++
		}
		for j < b.last && fixes[j+1].T <= from {
			j++
		}
		next := min(fixes[i+1].T, fixes[j+1].T, to)
		s.searchSlab([2]int{i, j}, from, next, k)
		if from = next; from == to {
			return
		}
	}
}

func (s *search) searchSlab(steps [2]int, from, to float64, k known) {
	slab := &s.slab
	when := []span{slab.reset(steps, from, to)}
	if !k.near {
		s.spans[0] = slab.near(s.spans[0][:0], when)
		when = s.spans[0]
	}
	if !k.clear && len(when) > 0 {
		s.spans[1] = slab.walk(s.spans[1][:0], when)
		when = s.spans[1]
	}
	if when = slab.union(when); slab.Angle == 0 || len(when) == 0 {
		s.reportSpans(0, when)
		return
	}
	for eye := range uint8(2) {
		s.spans[2] = slab.inView(s.spans[2][:0], when, eye)
		s.reportSpans(eye, slab.union(s.spans[2]))
	}
}

func (s *search) reportSpans(eye uint8, spans []span) {
	for _, a := range spans {
		from, to := s.slab.rounded(a)
		s.report(eye, from, to)
	}
}

// report records that one mover of the pair sees the other. Most intervals carry on from the pair's latest.
func (s *search) report(eye uint8, from, to float64) {
	next, latest := Sighting{s.pair[eye], s.pair[1-eye], from, to}, &s.latest[s.pair[1]][eye]
	if *latest >= len(s.found) || !s.found[*latest].absorb(next) {
		*latest, s.found = len(s.found), append(s.found, next)
	}
}

// absorb extends x over y, if y is of the same movers and starts within x.
func (x *Sighting) absorb(y Sighting) bool {
	if x.A != y.A || x.B != y.B || y.Start < x.Start || y.Start > x.End {
		return false
	}
	x.End = max(x.End, y.End)
	return true
}
