package viscount

import (
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

// unflatten is the public form of a flat shape.
func unflatten(s shape.Shape) Shape {
	var parts Multi
	for _, c := range s.Chains {
		switch vertices := publicPoints(s.Vertices(c)); {
		case c.Role == shape.Shell:
			parts = append(parts, Polygon{vertices})
		case c.Role == shape.Hole:
			parts[len(parts)-1] = append(parts[len(parts)-1].(Polygon), vertices)
		case len(vertices) == 1:
			parts = append(parts, vertices[0])
		default:
			parts = append(parts, Path(vertices))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return parts
}

// drawShapes returns n shapes in the case's scene.
func drawShapes(c trial.Case, n int, upTo shape.Kind) (shapes []Shape) {
	for range n {
		shapes = append(shapes, unflatten(c.Inside.Shape(upTo)))
	}
	return shapes
}

// must is a result that came with no error.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func caseScene(t testing.TB, c trial.Case) *Scene {
	return must(NewScene(t.Context(), publicPolygons(c.Polygons)...))
}

// lists is what each query sees.
func lists(ix *Index, queries []Shape) (seen [][]int) {
	for _, q := range queries {
		seen = append(seen, slices.Collect(must(ix.List(q))))
	}
	return seen
}
