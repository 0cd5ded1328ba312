package region

import (
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// A sector is the directions from right counter-clockwise to left, less than a half turn. Both lines pass through one
// centre.
type sector struct{ right, left exact.Line }

func turn(l, m exact.Line) int {
	if l == m {
		return 0
	}
	return exact.Cross(l.A, l.B, m.A, m.B)
}

// span is the sector from centre through right and left.
func span(centre, right, left exact.Point) sector {
	return sector{exact.Line{A: centre, B: right}, exact.Line{A: centre, B: left}}
}

func (s sector) wide() bool      { return turn(s.right, s.left) > 0 }
func (s sector) reverse() sector { return sector{s.right.Reverse(), s.left.Reverse()} }

// has reports whether the direction of l is in s, and not that of its left side.
func (s sector) has(l exact.Line) bool { return turn(s.right, l) >= 0 && turn(l, s.left) > 0 }

// meet returns the common part of two wide sectors, and whether that is wide.
func (s sector) meet(t sector) (sector, bool) {
	if s.has(t.right) {
		s.right = t.right
	} else if !t.has(s.right) {
		return s, false
	}
	if turn(t.left, s.left) > 0 {
		s.left = t.left
	}
	return s, true
}

// A beam is the rays of a sector, as far as a cap.
type beam struct {
	sector
	centre exact.Point
	cap    exact.Line // has the beam on its left
	base   exact.Line // likewise, for rays that begin on it and not at the centre; or zero
}

// A passage is a part of a sector on its way through a triangle to one of its half-edges.
type passage struct {
	sector
	exit int32
}

// spread follows the rays of a sector from triangle t, and splits it at the corners that they meet. It calls pass for
// each part as it crosses a triangle to an exit, and takes it further if that returns true.
func (l *lamp) spread(centre exact.Point, s sector, t int32, pass func(s sector, t int32, exit exact.Line) bool) {
	stack := append(l.stack[:0], passage{s, 3 * t}, passage{s, 3*t + 1}, passage{s, 3*t + 2})
	for len(stack) > 0 {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		exit := l.mesh.Edge(p.exit)
		if exit.Side(centre) <= 0 {
			continue
		}
		s, wide := p.meet(span(centre, exit.A, exit.B))
		if next := l.mesh.Twin[p.exit]; wide && pass(s, p.exit/3, exit) && next != mesh.Wall {
			stack = append(stack, passage{s, mesh.Next(next)}, passage{s, mesh.Prev(next)})
		}
	}
	l.stack = stack
}

// fallsShort reports whether some ray of s meets exit on the left of a line.
func (s sector) fallsShort(exit, line exact.Line) bool {
	return exact.MeetSide(exit, s.right, line) > 0 || exact.MeetSide(exit, s.left, line) > 0
}

// cast lights what a beam reaches from triangle t.
func (l *lamp) cast(b *beam, t int32) {
	l.spread(b.centre, b.sector, t, func(s sector, t int32, exit exact.Line) bool {
		lit := light{[4]exact.Line{s.right, s.left.Reverse(), b.cap}, 3, t}
		if b.base != (exact.Line{}) {
			lit.bound(b.base)
		}
		l.shadows.add(lit)
		return s.fallsShort(exit, b.cap)
	})
}

// sweep lights a sector from its centre, to a radius that depends on the direction.
func (l *lamp) sweep(centre exact.Point, s sector, radius func(vector) float64) {
	at, _ := l.mesh.Locate(centre)
	triangles := slices.Collect(l.mesh.Around(at))
	from, last := offset(s.right.A, s.right.B).unit(), offset(s.left.A, s.left.B).unit()
	tip := func(d vector) exact.Point { return d.from(centre, radius(d)) }
	var draw func(to vector, depth int)
	draw = func(to vector, depth int) {
		middle := vector{from.x + to.x, from.y + to.y}.unit()
		chord := exact.Line{A: tip(from), B: tip(to)}
		if !l.rough && depth < 16 && resolves(chord) &&
			math.Abs(offset(chord.A, chord.B).unit().cross(offset(chord.A, tip(middle)))) > sag*l.reach {
			draw(middle, depth+1)
			draw(to, depth+1)
			return
		}
		b := beam{sector: s, centre: centre, cap: chord}
		if to != last {
			b.left = exact.Line{A: centre, B: chord.B}
			if !b.wide() || !s.has(b.left) {
				return
			}
		}
		if !crosses(chord, b.sector) {
			b.cap = middle.left().ray(middle.from(centre, min(radius(from), radius(to))), l.mesh)
		}
		if b.wide() && b.cap.Side(centre) > 0 {
			for _, t := range triangles {
				l.cast(&b, t)
			}
		}
		from, s.right = to, b.left
	}
	for k, end := degreesWithin(from.bearing(), math.Atan2(from.cross(last), from.dot(last))); k <= end; k++ {
		if !l.rough || k%roughDegrees == 0 {
			draw(degree(k), 0)
		}
	}
	draw(last, 0)
}

// resolves reports whether a chord is long enough for its rounded ends to give its direction.
func resolves(chord exact.Line) bool {
	size := magnitude(chord.A)
	return offset(chord.A, chord.B).length() > 8*(math.Nextafter(size, math.Inf(1))-size)
}

// crosses reports whether a chord can serve as the cap of a sector.
func crosses(chord exact.Line, s sector) bool {
	return resolves(chord) && turn(s.right, chord) > 0 && turn(s.left, chord) > 0
}
