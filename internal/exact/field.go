package exact

import "math"

// Direction rounds a finite compass angle to a vector: 0 degrees is +y and 90 is +x. It is exact at multiples of 45
// degrees, and within about 1e-16 radians elsewhere. Angles that differ by a quarter turn give perpendicular vectors,
// and opposite angles give mirror images. The larger coordinate has magnitude 1.
func Direction(degrees float64) Point {
	// Both remainders, and the difference, are exact.
	turn := math.Remainder(degrees, 360)
	rest := math.Remainder(turn, 90)
	d := Point{math.Tan(rest * (math.Pi / 180)), 1}
	if math.Abs(rest) == 45 {
		d.X = rest / 45
	}
	for range (int((turn-rest)/90) + 4) % 4 {
		d = Point{d.Y, -d.X}
	}
	return d
}

// A Field is a closed field of view: the directions clockwise from Left to Right, which are vectors.
type Field struct {
	Left, Right Point
	Angle       float64 // in degrees, above 0 and at most 360
}

// NewField returns the field of the given angle that is centred on a compass heading, both in degrees.
func NewField(heading, angle float64) Field {
	heading = math.Remainder(heading, 360)
	f := Field{Direction(heading - angle/2), Direction(heading + angle/2), angle}
	switch angle {
	case 180:
		f.Right = Point{-f.Left.X, -f.Left.Y}
	case 360:
		f.Right = f.Left
	}
	return f
}

// Has reports whether p is in the field of an eye. The eye itself is.
func (f Field) Has(eye, p Point) bool {
	withinLeft, withinRight := Cross(Point{}, f.Left, eye, p) <= 0, Cross(Point{}, f.Right, eye, p) >= 0
	if f.Angle >= 180 {
		return withinLeft || withinRight
	}
	// The edges of a very narrow field may round to one line, which also runs behind the eye.
	return withinLeft && withinRight && (f.Angle > 45 || Dot(Point{}, f.Left, eye, p) >= 0)
}
