package exact

import (
	"math"
	"strconv"
)

// MaxCoordinate is the largest magnitude of an input coordinate.
const MaxCoordinate = 1e30

// A Point is a place in the plane.
type Point struct{ X, Y float64 }

// InRange reports whether both coordinates are numbers of at most MaxCoordinate.
func (p Point) InRange() bool {
	return math.Abs(p.X) <= MaxCoordinate && math.Abs(p.Y) <= MaxCoordinate
}

// Less orders points by X, then by Y. Along any line it is the order of travel or its reverse.
func (p Point) Less(q Point) bool { return p.X < q.X || p.X == q.X && p.Y < q.Y }

// String gives the coordinates with the digits that identify them.
func (p Point) String() string { return "(" + format(p.X) + " " + format(p.Y) + ")" }

func format(v float64) string {
	if a := math.Abs(v); a == 0 || 1e-6 <= a && a < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// A Line is the directed line from A through B, which differ.
type Line struct{ A, B Point }

// Side is +1 if p is left of l, -1 if it is right of l, and 0 if it is on l.
func (l Line) Side(p Point) int { return Orient(l.A, l.B, p) }

// Reverse is l with its direction turned round.
func (l Line) Reverse() Line { return Line{l.B, l.A} }

// Bounds returns the corners of the least box round some points, of which there is at least one.
func Bounds(points []Point) (low, high Point) {
	low, high = points[0], points[0]
	for _, p := range points[1:] {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	return low, high
}
