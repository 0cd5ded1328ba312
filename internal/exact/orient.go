package exact

import (
	"cmp"
	"math"
)

// crossError bounds the error of l - r, relative to |l| + |r|, where each is a product of two differences. Each has
// three roundings, the subtraction adds one, and the fifth u covers higher terms and the rounding of the bound itself.
const crossError = 5 * u

// Orient is +1 if a, b, c turn left, -1 if they turn right, and 0 if they lie on one line.
func Orient(a, b, c Point) int {
	det, bound := Estimate(b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y)
	if det > bound {
		return 1
	}
	if det < -bound {
		return -1
	}
	return closeCross(a, b, a, c)
}

// Cross is the sign of (b-a) × (d-c): +1 if the direction from c to d is left of that from a to b.
func Cross(a, b, c, d Point) int {
	if det, bound := Estimate(b.X-a.X, b.Y-a.Y, d.X-c.X, d.Y-c.Y); math.Abs(det) > bound {
		return sign(det)
	}
	return closeCross(a, b, c, d)
}

// Dot is the sign of (b-a) · (d-c).
func Dot(a, b, c, d Point) int { return Cross(a, b, Point{-c.Y, c.X}, Point{-d.Y, d.X}) }

// Estimate is the filter of Orient and Cross, for loops that inline it. Each argument is one float64 subtraction of
// coordinates. The true value of (ux, uy) × (vx, vy) is within bound of det.
func Estimate(ux, uy, vx, vy float64) (det, bound float64) {
	l, r := float64(ux*vy), float64(uy*vx)
	return l - r, crossError*(math.Abs(l)+math.Abs(r)) + tiny
}

// closeCross is Cross for cases that the filter left open.
func closeCross(a, b, c, d Point) int {
	if s, sure := latticeCross(a, b, c, d); sure {
		return s
	}
	return wideCross(a, b, c, d)
}

// latticeCross is the second stage. It is sure when a factor is zero, or when the four differences are exact.
func latticeCross(a, b, c, d Point) (s int, sure bool) {
	ux, uy, vx, vy := b.X-a.X, b.Y-a.Y, d.X-c.X, d.Y-c.Y
	// A rounded difference has the sign of the true one.
	if ux == 0 || vy == 0 {
		return -sign(uy) * sign(vx), true
	}
	if uy == 0 || vx == 0 {
		return sign(ux) * sign(vy), true
	}
	if a == c && b == d {
		return 0, true
	}
	if !exactSum(b.X, -a.X, ux) || !exactSum(b.Y, -a.Y, uy) || !exactSum(d.X, -c.X, vx) || !exactSum(d.Y, -c.Y, vy) {
		return 0, false
	}
	// Rounding is monotone, so products that differ when rounded differ in the same way when true.
	l, r := float64(ux*vy), float64(uy*vx)
	if l != r {
		return cmp.Compare(l, r), true
	}
	// Clear of underflow, a fused multiply-add gives just what a product lost.
	return cmp.Compare(math.FMA(ux, vy, -l), math.FMA(uy, vx, -r)), math.Abs(l) > tiny
}

// exactSum reports whether s, the rounded sum of a and b, is their true sum. Taking the larger term from s never rounds.
func exactSum(a, b, s float64) bool { return s-a == b && s-b == a }

// exactProduct reports whether p, the rounded product of a and b, is surely their true product.
func exactProduct(a, b, p float64) bool {
	return a == 0 || b == 0 || math.Abs(p) > tiny && math.FMA(a, b, -p) == 0
}

// wideCross is the last stage.
func wideCross(a, b, c, d Point) int {
	var det wide
	return det.cross(a, b, c, d).sign()
}

// Between reports whether p, which is on the line through a and b, is on the closed segment from a to b.
func Between(a, b, p Point) bool {
	if b.Less(a) {
		a, b = b, a
	}
	return !p.Less(a) && !b.Less(p)
}
