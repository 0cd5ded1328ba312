package cli

import (
	"fmt"
	"math"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/exact"
)

// eachVertex calls visit for every vertex of s.
func eachVertex(s viscount.Shape, visit func(viscount.Point)) {
	switch s := s.(type) {
	case viscount.Point:
		visit(s)
	case viscount.View:
		visit(s.At)
	case viscount.Path:
		for _, p := range s {
			visit(p)
		}
	case viscount.Polygon:
		for _, ring := range s {
			for _, p := range ring {
				visit(p)
			}
		}
	case viscount.Multi:
		for _, part := range s {
			eachVertex(part, visit)
		}
	}
}

func countVertices(s viscount.Shape) (n int) {
	eachVertex(s, func(viscount.Point) { n++ })
	return n
}

// An extent is a bounding box.
type extent struct{ min, max viscount.Point }

func extentOf[S viscount.Shape](shapes []S) extent {
	inf := math.Inf(1)
	e := extent{viscount.Point{X: inf, Y: inf}, viscount.Point{X: -inf, Y: -inf}}
	for _, s := range shapes {
		eachVertex(s, func(p viscount.Point) {
			e.min = viscount.Point{X: min(e.min.X, p.X), Y: min(e.min.Y, p.Y)}
			e.max = viscount.Point{X: max(e.max.X, p.X), Y: max(e.max.Y, p.Y)}
		})
	}
	return e
}

func (e extent) holds(o extent) bool {
	return e.min.X <= o.min.X && o.max.X <= e.max.X && e.min.Y <= o.min.Y && o.max.Y <= e.max.Y
}

func (e extent) meets(o extent) bool {
	return e.min.X <= o.max.X && o.min.X <= e.max.X && e.min.Y <= o.max.Y && o.min.Y <= e.max.Y
}

// fitsDegrees reports whether the box could be one of longitudes and latitudes.
func (e extent) fitsDegrees() bool {
	const slack = 1e-3 // real files overshoot a little
	return extent{viscount.Point{X: -360, Y: -90 - slack}, viscount.Point{X: 360 + slack, Y: 90 + slack}}.holds(e)
}

func (e extent) String() string {
	return fmt.Sprintf("x %.8g to %.8g, y %.8g to %.8g", e.min.X, e.max.X, e.min.Y, e.max.Y)
}

// toRings and fromRings convert between the public polygons and those of the internal packages.
func toRings(polygons []viscount.Polygon) [][][]exact.Point {
	return convertRings[[][]exact.Point](polygons)
}

func fromRings(polygons [][][]exact.Point) []viscount.Polygon {
	return convertRings[viscount.Polygon](polygons)
}

func convertRings[Out ~[][]Q, In ~[][]P, Q, P ~struct{ X, Y float64 }](polygons []In) []Out {
	out := make([]Out, len(polygons))
	for i, polygon := range polygons {
		out[i] = make(Out, len(polygon))
		for k, ring := range polygon {
			out[i][k] = make([]Q, len(ring))
			for v, p := range ring {
				out[i][k][v] = Q(p)
			}
		}
	}
	return out
}
