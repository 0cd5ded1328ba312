package exact

import (
	"math"
	"testing"
)

var compass = []Point{{0, 1}, {1, 1}, {1, 0}, {1, -1}, {0, -1}, {-1, -1}, {-1, 0}, {-1, 1}}

func TestDirection(t *testing.T) {
	for degrees := -720; degrees <= 720; degrees++ {
		d := Direction(float64(degrees))
		sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
		if math.Abs(d.X*cos-d.Y*sin) > 1e-14 || d.X*sin+d.Y*cos < 0.99 ||
			degrees%45 == 0 && d != compass[(degrees/45+16)%8] ||
			Direction(float64(degrees+90)) != (Point{d.Y, -d.X}) || Direction(float64(-degrees)) != (Point{-d.X, d.Y}) {
			t.Errorf("Direction(%d) = %v", degrees, d)
		}
	}
}

func TestFieldIsClosed(t *testing.T) {
	eye := Point{3, 5}
	for heading := range 8 {
		for _, angle := range []float64{1e-300, 89, 90, 179, 180, 269, 270, 359, 360} {
			f := NewField(float64(45*heading), angle)
			for k, d := range compass {
				off := 45 * float64(min((k-heading+8)%8, (heading-k+8)%8))
				if got := f.Has(eye, Point{eye.X + d.X, eye.Y + d.Y}); got != (off <= angle/2) || !f.Has(eye, eye) {
					t.Errorf("heading %d, angle %g: Has(%v) = %t", 45*heading, angle, d, got)
				}
			}
		}
	}
}
