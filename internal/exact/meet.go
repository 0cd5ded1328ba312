package exact

import "math"

// A span is a cross product of differences, with the sum of the magnitudes of its two terms.
type span struct{ value, size float64 }

func crossSpan(a, b, c, d Point) span {
	l, r := float64((b.X-a.X)*(d.Y-c.Y)), float64((b.Y-a.Y)*(d.X-c.X))
	return span{l - r, math.Abs(l) + math.Abs(r)}
}

// exactCross is (b-a) × (d-c), and whether no step of it rounded.
func exactCross(a, b, c, d Point) (float64, bool) {
	ux, uy, vx, vy := b.X-a.X, b.Y-a.Y, d.X-c.X, d.Y-c.Y
	l, r := float64(ux*vy), float64(uy*vx)
	return l - r, exactSum(b.X, -a.X, ux) && exactSum(b.Y, -a.Y, uy) && exactSum(d.X, -c.X, vx) &&
		exactSum(d.Y, -c.Y, vy) && exactProduct(ux, vy, l) && exactProduct(uy, vx, r) && exactSum(l, -r, l-r)
}

// MeetSide is the side of n on which l meets m: +1 for left, -1 for right, 0 if the three lines share that point.
// It is 0 if l and m are parallel.
func MeetSide(l, m, n Line) int {
	// With f and g the signed areas against m and n, l meets m at (f(A)·B - f(B)·A) / (f(A) - f(B)).
	return Cross(l.A, l.B, m.A, m.B) * meetNumerator(l, m, n)
}

// meetNumerator is the sign of f(A)·g(B) - f(B)·g(A).
func meetNumerator(l, m, n Line) int {
	fa, fb := crossSpan(m.A, m.B, m.A, l.A), crossSpan(m.A, m.B, m.A, l.B)
	ga, gb := crossSpan(n.A, n.B, n.A, l.A), crossSpan(n.A, n.B, n.A, l.B)
	det := float64(fa.value*gb.value) - float64(fb.value*ga.value)
	// Each factor is off by 4u of its size, and the product and the difference add a rounding each.
	if math.Abs(det) > 11*u*(fa.size*gb.size+fb.size*ga.size)+tiny {
		return sign(det)
	}
	a, okA := exactCross(m.A, m.B, m.A, l.A)
	b, okB := exactCross(m.A, m.B, m.A, l.B)
	c, okC := exactCross(n.A, n.B, n.A, l.A)
	d, okD := exactCross(n.A, n.B, n.A, l.B)
	if okA && okB && okC && okD {
		if s, sure := latticeCross(Point{}, Point{a, b}, Point{}, Point{c, d}); sure {
			return s
		}
	}
	return wideMeetNumerator(l, m, n)
}

func wideMeetNumerator(l, m, n Line) int {
	var f, g, left, right wide
	left.mul(f.cross(m.A, m.B, m.A, l.A), g.cross(n.A, n.B, n.A, l.B))
	right.mul(f.cross(m.A, m.B, m.A, l.B), g.cross(n.A, n.B, n.A, l.A))
	return f.sub(&left, &right).sign()
}

// MeetAt is the t for which l.A + t·(l.B-l.A) is on m, for lines that are not parallel. However small their angle, its
// error is below 2^-40·max(1, |t|)². It is for output and for filters, never for a decision.
func MeetAt(l, m Line) float64 {
	above, across := crossSpan(m.A, m.B, m.A, l.A), crossSpan(l.A, l.B, m.A, m.B)
	if math.Abs(across.value) > 0x1p-10*(above.size+across.size)+tiny {
		return above.value / across.value
	}
	var top, bottom wide
	top.cross(m.A, m.B, m.A, l.A)
	bottom.cross(l.A, l.B, m.A, m.B)
	shift := bottom.shift + bottom.n
	return top.float(shift) / bottom.float(shift)
}

// Meet is the point at which l meets m, rounded as by MeetAt. A coordinate that is constant on either line is exact.
func Meet(l, m Line) Point {
	p := l.At(MeetAt(l, m))
	if m.A.X == m.B.X {
		p.X = m.A.X
	}
	if m.A.Y == m.B.Y {
		p.Y = m.A.Y
	}
	return p
}

// At is A + t·(B-A), rounded. It is A at 0 and B at 1.
func (l Line) At(t float64) Point {
	from, dx, dy := l.A, l.B.X-l.A.X, l.B.Y-l.A.Y
	if t > 0.5 {
		from, t = l.B, t-1
	}
	return Point{from.X + float64(t*dx), from.Y + float64(t*dy)}
}
