package overlay

import (
	"context"

	"github.com/viscount-geo/viscount/internal/exact"
)

// Fill is what the edges wind round counter-clockwise. As many of them leave each point as reach it, and all are in
// range. It suits the rounded boundary of an exact region: a sliver that rounding has turned inside out is left empty.
func Fill(ctx context.Context, boundary []exact.Line) ([][][]exact.Point, Measure, error) {
	edges := make([]edge, 0, len(boundary))
	for _, l := range boundary {
		if l.A != l.B {
			edges = append(edges, newEdge(l.A, l.B, winding{ground: 1}))
		}
	}
	j := job{ctx: ctx, floatRounds: floatRounds}
	g, err := j.arrange(edges)
	if err != nil {
		return nil, Measure{}, err
	}
	polygons := g.polygons(uncovered)
	return polygons, measure(polygons), nil
}

// Crossing is the float64 point nearest to where two lines meet. It depends on that place alone, not on the lines.
func Crossing(l, m exact.Line) exact.Point { return grid{}.crossing(l, m) }
