package region

import (
	"cmp"
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/overlay"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// A lamp lights what a shape sees within a range. The shortest sightline from an edge to a place is of one of three
// families, and each is drawn in beams:
//
//	strip   it is perpendicular to the edge
//	disc    it starts at an end of the edge, or at a vertex of the scene that is on it
//	pivot   it grazes a corner, which hides the nearer part of the edge; these end on a conchoid
type lamp struct {
	*Finder
	shadows *shadows
	reach   float64
	rough   bool // discs take a few wide beams, and pivots none
	stack   []passage
}

// sag is how far a chord may be from its curve, as a fraction of the range. A degree of a circle is just within it.
const sag = 4e-5

// roughDegrees is the width of a rough beam.
const roughDegrees = 30

func (l *lamp) shine(q shape.Shape) error {
	ctx := l.shadows.ctx
	tiles, err := tile(ctx, q)
	for _, t := range tiles {
		for _, under := range t.triangles(l.mesh) {
			l.shadows.add(light{[4]exact.Line{t.edge(0), t.edge(1), t.edge(2)}, 3, under})
		}
	}
	// Narrow beams that cross would shatter the shadows, so wide ones first take all but the rim.
	for _, l.rough = range [2]bool{true, false} {
		for a, b := range q.Segments() {
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if a == b {
				l.disc(a)
			} else {
				l.edge(exact.Line{A: a, B: b})
			}
		}
		err = l.shadows.settle()
	}
	return err
}

func (l *lamp) edge(e exact.Line) {
	from, _ := l.mesh.Locate(e.A)
	steps, _ := l.mesh.Trace(nil, e.A, e.B, from)
	if from.Kind == mesh.Vertex {
		l.disc(e.A)
	}
	for _, step := range steps {
		if step.To.Kind == mesh.Vertex {
			l.disc(l.mesh.Points[step.To.Index])
		}
	}
	onLeft, onRight := l.strip(e, e, steps), l.strip(e.Reverse(), e, steps)
	for _, s := range [2]sector{{onLeft.left, e.Reverse()}, {e.Reverse(), onRight.right}} {
		l.sweep(e.A, s, l.constant)
	}
	for _, s := range [2]sector{{onRight.left, e}, {e, onLeft.right}} {
		l.sweep(e.B, s, l.constant)
	}
	if l.rough {
		return
	}

	var corners []int32
	l.eye.Look(shape.Of(e.A, e.B), sight.ObserverFunc(func(_ []sight.Visit, vertices []int32) bool {
		corners = append(corners, vertices...)
		return true
	}))
	slices.Sort(corners)
	for _, v := range slices.Compact(corners) {
		if side := e.Side(l.mesh.Points[v]); side > 0 {
			l.pivot(e, onLeft.right.A, v)
		} else if side < 0 {
			l.pivot(e.Reverse(), onRight.right.A, v)
		}
	}
}

func (l *lamp) constant(vector) float64 { return l.reach }

func (l *lamp) disc(centre exact.Point) {
	for d, quarter := (vector{1, 0}), 0; quarter < 4; d, quarter = d.left(), quarter+1 {
		l.sweep(centre, sector{d.ray(centre, l.mesh), d.left().ray(centre, l.mesh)}, l.constant)
	}
}

// strip lights the left of base, which is the traced edge or its reverse, and returns the sector of the rays. They come
// from a centre so far behind that they are as good as parallel, and yet exact lines through the corners that they meet.
func (l *lamp) strip(base, traced exact.Line, steps []mesh.Step) sector {
	along := offset(base.A, base.B)
	centre := along.unit().left().from(base.At(0.5), -max(256*along.length(), 0x1p-30*magnitude(base.A)))
	whole := span(centre, base.B, base.A)
	b := beam{centre: centre, base: base, cap: exact.Line{
		A: offset(centre, base.B).unit().from(base.B, l.reach), B: offset(centre, base.A).unit().from(base.A, l.reach),
	}}
	if !crosses(b.cap, whole) {
		b.cap = offset(base.B, base.A).unit().ray(b.cap.A, l.mesh)
	}
	for i, step := range steps {
		piece := sight.PieceOf(l.mesh, traced, steps, i)
		around := append(l.pixel(traced, piece.A, piece.From), l.pixel(traced, piece.B, piece.To)...)
		order := func(p, q exact.Point) int { return exact.Orient(centre, q, p) }
		var wide bool
		if b.sector, wide = whole.meet(span(centre, slices.MinFunc(around, order), slices.MaxFunc(around, order))); wide {
			l.cast(&b, step.Triangle)
		}
	}
	return whole
}

// pixel returns points that have an end of a piece of e in their hull.
func (l *lamp) pixel(e exact.Line, end exact.Point, cut int32) []exact.Point {
	if cut == sight.Uncut {
		return []exact.Point{end}
	}
	var corners []exact.Point
	p, ways := overlay.Crossing(e, l.mesh.Edge(cut)), [2]float64{math.Inf(-1), math.Inf(1)}
	for _, x := range ways {
		for _, y := range ways {
			corners = append(corners, exact.Point{X: math.Nextafter(p.X, x), Y: math.Nextafter(p.Y, y)})
		}
	}
	return corners
}

// pivot lights what is seen from e past vertex v, which is on its left. The rays of the strip come from source.
func (l *lamp) pivot(e exact.Line, source exact.Point, v int32) {
	m := l.mesh
	centre := m.Points[v]
	toEdge := fan{centre, e.A, e.B, e}
	s := toEdge.within(l.reach)
	if s.near == s.far && (vector{s.near, s.height}).length() >= l.reach {
		return
	}
	near := span(centre, e.A, e.B)
	inRange := span(centre, s.along.from(e.A, s.near-s.start), s.along.from(e.B, s.far-s.end))
	if inRange.wide() {
		near, _ = near.meet(inRange) // unchanged if they miss each other
	}
	radius := func(d vector) float64 {
		if cosine := s.along.cross(d); cosine*l.reach > s.height {
			return l.reach - s.height/cosine
		}
		return 0
	}
	// A sightline past the corner is the shortest only if the corner's wall is between it and the strip's ray.
	toStrip, grazing := exact.Line{A: centre, B: source}, grazingSector(m, v)
	var seen []sector
	for _, pair := range [2][2]sector{{{toStrip, near.left}, grazing}, {{near.right, toStrip}, grazing.reverse()}} {
		back, wide := near, pair[0].wide() && grazing.wide()
		for _, s := range pair {
			if wide {
				back, wide = back.meet(s)
			}
		}
		if !wide {
			continue
		}
		for spoke := range m.Spokes(v) {
			l.spread(centre, back, spoke/3, func(s sector, _ int32, exit exact.Line) bool {
				short := s.fallsShort(exit, e)
				if !short {
					seen = append(seen, s)
				}
				return short
			})
		}
	}
	for _, s := range joined(seen) {
		l.sweep(centre, s.reverse(), radius)
	}
}

// joined sorts sectors that are within a half turn and do not overlap, and merges those that share a side.
func joined(sectors []sector) []sector {
	slices.SortFunc(sectors, func(s, t sector) int { return turn(t.right, s.right) })
	merged := sectors[:0]
	for _, s := range sectors {
		if n := len(merged); n > 0 && turn(merged[n-1].left, s.right) == 0 {
			merged[n-1].left = s.left
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}

// grazingSector is the directions in which a line passes vertex v in one wedge of free space, with the walls on its
// right. It is not wide unless v is a reflex corner.
func grazingSector(m *mesh.Mesh, v int32) (s sector) {
	for _, first := range m.Fans(v) {
		if s = (sector{m.Edge(first), m.Edge(mesh.Prev(m.LastSpoke(first)))}); s.wide() {
			break
		}
	}
	return s
}
