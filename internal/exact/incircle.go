package exact

import "math"

// InCircle is +1 if d is inside the circle through a, b and c, which turn left; -1 if it is outside; 0 if it is on it.
func InCircle(a, b, c, d Point) int {
	bc, ca, ab := crossSpan(d, b, d, c), crossSpan(d, c, d, a), crossSpan(d, a, d, b)
	la, lb, lc := lift(a, d), lift(b, d), lift(c, d)
	det := float64(la*bc.value) + float64(lb*ca.value) + float64(lc*ab.value)
	// Each factor is off by 4u of its size; the product and the two sums add a rounding each.
	if math.Abs(det) > 12*u*(la*bc.size+lb*ca.size+lc*ab.size)+tiny {
		return sign(det)
	}
	return wideInCircle(a, b, c, d)
}

func lift(p, origin Point) float64 {
	dx, dy := p.X-origin.X, p.Y-origin.Y
	return float64(dx*dx) + float64(dy*dy)
}

func wideInCircle(a, b, c, d Point) int {
	var x, y, ta, tb, tc wide
	ta.mul(x.squaredDistance(d, a), y.cross(d, b, d, c))
	tb.mul(x.squaredDistance(d, b), y.cross(d, c, d, a))
	tc.mul(x.squaredDistance(d, c), y.cross(d, a, d, b))
	return y.add(x.add(&ta, &tb), &tc).sign()
}
