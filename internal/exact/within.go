package exact

import "math"

// Within reports whether a and b are at most r apart. The distance r is not negative, and may be infinite.
func Within(a, b Point, r float64) bool {
	dx, dy := b.X-a.X, b.Y-a.Y
	square, limit := float64(dx*dx)+float64(dy*dy), float64(r*r)
	// The square has four roundings and the limit one; a sixth u covers the rest.
	if math.Abs(square-limit) > 6*u*max(square, limit)+tiny || r > MaxInternal {
		return square < limit
	}
	var x, y, z wide
	return z.sub(x.squaredDistance(a, b), y.squaredDistance(Point{}, Point{r, 0})).sign() <= 0
}

// Quarter is l turned a quarter turn to the left about the origin, which rounds nothing.
func (l Line) Quarter() Line { return Line{Point{-l.A.Y, l.A.X}, Point{-l.B.Y, l.B.X}} }
