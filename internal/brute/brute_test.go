package brute

import (
	"math/big"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
)

func points(xy ...float64) []exact.Point {
	var ps []exact.Point
	for i := 0; i < len(xy); i += 2 {
		ps = append(ps, exact.Point{X: xy[i], Y: xy[i+1]})
	}
	return ps
}

func path(xy ...float64) shape.Shape { return shape.Of(points(xy...)...) }

func polygon(rings ...[]exact.Point) shape.Shape {
	var s shape.Set
	role := shape.Shell
	for _, ring := range rings {
		for _, p := range ring {
			s.Vertex(p)
		}
		s.EndChain(role)
		role = shape.Hole
	}
	return s.EndShape()
}

func square(x, y, side float64) []exact.Point {
	return points(x, y, x+side, y, x+side, y+side, x, y+side)
}

// yard has two pillars that touch at (4, 4), a wedge whose tip touches the middle of the south wall at (9, 0), and a
// second part that touches its corner at (12, 12).
func yard() *Scene {
	return NewScene([][][]exact.Point{
		{square(0, 0, 12), square(2, 2, 2), square(4, 4, 2), points(9, 0, 8, 2, 10, 2)},
		{square(12, 12, 2)},
	})
}

func TestContains(t *testing.T) {
	for _, c := range []struct {
		name  string
		shape shape.Shape
		want  bool
	}{
		{"a pinch", path(4, 4), true},
		{"a point in a hole", path(3, 3), false},
		{"along a wall", path(0, 0, 0, 12), true},
		{"beyond a wall's end", path(0, 0, 0, 13), false},
		{"grazing a corner", path(1, 3, 3, 1), true},
		{"the diagonal of a hole", path(2, 2, 4, 4), false},
		{"wall to wall across a hole", path(2, 3, 4, 3), false},
		{"through a pinch", path(3, 5, 5, 3), false},
		{"along the walls through a pinch", path(4, 3, 4, 5), false},
		{"a vertex on a pinch", path(3, 5, 4, 4, 5, 3), true},
		{"past a tip that touches the wall", path(8, 0, 10, 0), false},
		{"from part to part", path(11, 11, 13, 13), false},
		{"a polygon against a hole", polygon(square(0, 2, 2)), true},
		{"a polygon that is a hole", polygon(square(2, 2, 2)), false},
		{"a polygon over holes", polygon(square(1, 1, 6)), false},
		{"a polygon round holes", polygon(square(1, 1, 6), square(2, 2, 4)), true},
		{"a whole part", polygon(square(12, 12, 2)), true},
	} {
		if got := yard().Contains(c.shape); got != c.want {
			t.Errorf("%s: Contains = %t", c.name, got)
		}
	}
}

func TestSees(t *testing.T) {
	for _, c := range []struct {
		name string
		a, b shape.Shape
		want bool
	}{
		{"itself", path(1, 1), path(1, 1), true},
		{"a pinch from one wedge", path(4, 4), path(3, 5), true},
		{"a pinch from the other", path(4, 4), path(5, 3), true},
		{"across a pinch", path(3, 4.5, 3.5, 5), path(5, 3.5, 4.5, 3), false},
		{"only an end, by grazing", path(1, 3), path(3, 1, 4, 1), true},
		{"not quite", path(1, 3), path(3.0000000000000004, 1, 4, 1), false},
		{"only the middle, through a gap", path(12, 3), path(0, 12, 0, 0), true},
		{"crossing", path(7, 7, 9, 9), path(7, 9, 9, 7), true},
		{"inside a polygon", path(9, 9), polygon(square(8, 8, 2)), true},
		{"another part", path(11, 11), path(13, 13), false},
		{"nothing", path(1, 1), shape.Shape{}, false},
	} {
		if s := yard(); s.Sees(c.a, c.b) != c.want || s.Sees(c.b, c.a) != c.want {
			t.Errorf("%s: Sees is not %t both ways", c.name, c.want)
		}
	}
}

func TestRationalPoints(t *testing.T) {
	from := NewPoint(big.NewRat(5, 3), big.NewRat(7, 3))
	tiny := new(big.Rat).SetFloat64(1e-200)
	x, y := big.NewRat(7, 3), big.NewRat(5, 3)
	if !yard().SeesPoint(from, NewPoint(x, y)) || yard().SeesPoint(from, NewPoint(add(x, tiny), y)) {
		t.Error("the sightline should graze (2, 2), and no more")
	}
}
