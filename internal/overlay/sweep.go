package overlay

import (
	"slices"
	"sort"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A crossing is two edges that cross at a point which is no vertex, with that point rounded.
type crossing struct {
	lower, upper int32 // in the order that they have before it
	at           exact.Point
}

// A sweep passes over the vertices in order, and keeps the edges that span its position from the lowest to the highest.
type sweep struct {
	edges    []edge
	vertices []exact.Point
	status   status
	due      map[int][]crossing // of edges that were neighbours, by the first vertex after the crossing
	now      int                // the vertex at hand

	crossings []crossing
	stops     []stop        // vertices in the interior of edges
	contacts  []exact.Point // the first vertex with more than two edges
}

// sweep finds how edges meet. They are distinct, and in the order of a graph.
func (j *job) sweep(edges []edge) (*sweep, error) {
	s := &sweep{edges: edges, vertices: ends(edges), status: newStatus(len(edges)), due: map[int][]crossing{}}
	var leaving []int32
	next := int32(0)
	for s.now = range s.vertices {
		for len(s.due[s.now]) > 0 {
			if err := j.step(); err != nil {
				return nil, err
			}
			if s.swapOne(); len(s.crossings) > maxGrowth {
				return nil, ErrTangled
			}
		}
		delete(s.due, s.now)
		if err := j.step(); err != nil {
			return nil, err
		}
		leaving = leaving[:0]
		for ; int(next) < len(edges) && edges[next].a == s.vertices[s.now]; next++ {
			leaving = append(leaving, next)
		}
		if leaving = s.pass(leaving); len(s.stops) > len(edges)+maxGrowth {
			return nil, ErrTangled
		}
	}
	return s, nil
}

func (j *job) step() error {
	if j.steps++; j.steps%1024 == 1 {
		return j.ctx.Err()
	}
	return nil
}

func ends(edges []edge) []exact.Point {
	points := make([]exact.Point, 0, 2*len(edges))
	for i, e := range edges {
		if i == 0 || e.a != edges[i-1].a {
			points = append(points, e.a)
		}
		points = append(points, e.b)
	}
	return distinct(points)
}

func distinct(points []exact.Point) []exact.Point {
	slices.SortFunc(points, compare)
	return slices.Compact(points)
}

// swapOne takes a crossing that is due. Any order will do: like a bubble sort, this ends when no neighbours are in
// the wrong order, and swaps each pair that crossed once.
func (s *sweep) swapOne() {
	due := s.due[s.now]
	c := due[len(due)-1]
	s.due[s.now] = due[:len(due)-1]
	if s.status.above(c.lower) != c.upper {
		return // They come up again when they are next neighbours.
	}
	s.crossings = append(s.crossings, c)
	s.status.swap(c.lower, c.upper)
	s.watch(s.status.below(c.upper), c.upper)
	s.watch(c.lower, s.status.above(c.lower))
}

// pass moves over the vertex at hand, given the edges that start there. It returns their slice for reuse.
func (s *sweep) pass(leaving []int32) []int32 {
	p := s.vertices[s.now]
	starting, ending := len(leaving), 0
	gap := s.status.open(func(e int32) int {
		if s.edges[e].b == p {
			return 0
		}
		return exact.Orient(s.edges[e].a, s.edges[e].b, p)
	}, func(e int32) {
		if ending++; s.edges[e].b != p {
			s.stops, leaving = append(s.stops, stop{e, p}), append(leaving, e)
		}
	})
	if s.contacts == nil && ending+len(leaving) > 2 {
		s.contacts = []exact.Point{p}
	}
	if len(leaving) > starting {
		slices.SortFunc(leaving, func(e, f int32) int { return exact.Orient(p, s.edges[f].b, s.edges[e].b) })
	}
	s.status.close(gap, leaving)

	if len(leaving) == 0 {
		s.watch(gap.below, gap.above)
		return leaving
	}
	s.watch(gap.below, leaving[0])
	s.watch(leaving[len(leaving)-1], gap.above)
	floor := gap.below
	for _, i := range leaving {
		e := &s.edges[i]
		if e.floor, e.below = floor, (winding{}); floor != none {
			e.below = s.edges[floor].below.plus(s.edges[floor].weight)
		}
		floor = i
	}
	return leaving
}

// watch notes when two edges that have become neighbours will cross, if they do. A crossing at a vertex is left to pass.
func (s *sweep) watch(lower, upper int32) {
	if lower == none || upper == none {
		return
	}
	l, u := s.edges[lower].line(), s.edges[upper].line()
	if l.B == u.B || l.Side(u.B) >= 0 || u.Side(l.B) <= 0 || l.Side(u.A) <= 0 || u.Side(l.A) >= 0 {
		return
	}
	at := grid{}.crossing(l, u)
	ahead := s.vertices[s.now:]
	i, atVertex := sort.Find(len(ahead), func(i int) int { return compareCrossing(l, u, at, ahead[i]) })
	if !atVertex {
		s.due[s.now+i] = append(s.due[s.now+i], crossing{lower, upper, at})
	}
}

// compareCrossing compares the true crossing of l and m with p. Rounding is monotone, so the rounded one decides
// wherever it differs from p.
func compareCrossing(l, m exact.Line, rounded, p exact.Point) int {
	if rounded.X != p.X {
		return compare(rounded, p)
	}
	if side := exact.MeetSide(l, m, exact.Line{A: exact.Point{X: p.X, Y: 1}, B: exact.Point{X: p.X}}); side != 0 {
		return side
	}
	return exact.MeetSide(l, m, exact.Line{A: exact.Point{Y: p.Y}, B: exact.Point{X: 1, Y: p.Y}})
}
