package overlay

import (
	"context"
	"errors"
	"fmt"

	"github.com/viscount-geo/viscount/internal/exact"
)

// ErrTangled is the error for rings that cross so often that the result would not fit in memory.
var ErrTangled = errors.New("the rings cross one another millions of times, which is too often to mend")

// Union is what any of the polygons fills. Rings may wind either way, repeat vertices, cross themselves or have no
// area; the report says which of these faults there were. The result is empty if nothing is filled.
func Union(ctx context.Context, polygons [][][]exact.Point) ([][][]exact.Point, Report, error) {
	return Difference(ctx, polygons, nil)
}

// Repair is Union, for callers whose aim is the report on faulty rings.
func Repair(ctx context.Context, polygons [][][]exact.Point) ([][][]exact.Point, Report, error) {
	return Union(ctx, polygons)
}

// Difference is what the polygons fill and the obstacles do not, with its boundary. Both are read as by Union.
func Difference(ctx context.Context, polygons, obstacles [][][]exact.Point) ([][][]exact.Point, Report, error) {
	j := job{ctx: ctx, floatRounds: floatRounds}
	result, err := j.difference(polygons, obstacles)
	return result, j.report, err
}

// A job is one call's state.
type job struct {
	ctx         context.Context
	floatRounds int
	report      Report
	steps       int // vertices swept and edges swapped
}

func (j *job) difference(polygons, obstacles [][][]exact.Point) ([][][]exact.Point, error) {
	var edges []edge
	for layer, list := range [...][][][]exact.Point{ground: polygons, cutout: obstacles} {
		for _, polygon := range list {
			boundary, err := j.polygon(polygon)
			if err != nil {
				return nil, err
			}
			edges = appendToLayer(edges, boundary, layer)
		}
	}
	g, err := j.arrange(edges)
	if err != nil {
		return nil, err
	}
	result := g.polygons(uncovered)
	j.report.Before, j.report.After = measure(polygons), measure(result)
	return result, nil
}

// polygon is the boundary of what the rings fill.
func (j *job) polygon(rings [][]exact.Point) ([]edge, error) {
	var edges []edge
	for i, ring := range rings {
		boundary, err := j.ring(ring)
		if err != nil || len(rings) == 1 {
			return boundary, err
		}
		edges = appendToLayer(edges, boundary, min(i, cutout))
	}
	g, err := j.arrange(edges)
	if err != nil {
		return nil, err
	}
	if g.crossings > 0 {
		j.report.fault(&j.report.Crossings, g.crossings, g.firstCrossing)
	}
	for _, e := range g.edges {
		if above := e.below.plus(e.weight); strayHole(e.below) || strayHole(above) {
			j.report.fault(&j.report.StrayHoles, 1, e.a)
			break
		}
	}
	return g.boundary(uncovered), nil
}

func strayHole(w winding) bool { return w[cutout] > w[ground] }

// ring is the boundary of what the ring fills.
func (j *job) ring(ring []exact.Point) ([]edge, error) {
	edges := make([]edge, 0, len(ring))
	for i, p := range ring {
		if !p.InRange() {
			return nil, fmt.Errorf("the vertex %v is not a pair of numbers of at most %g", p, exact.MaxCoordinate)
		}
		if q := ring[(i+1)%len(ring)]; p != q {
			edges = append(edges, newEdge(p, q, winding{ground: 1}))
		}
	}
	if len(edges) == 0 && len(ring) > 0 {
		j.report.fault(&j.report.Collapsed, 1, ring[0])
		return nil, nil
	}
	drawn := len(edges)
	g, err := j.arrange(edges)
	if err != nil {
		return nil, err
	}
	boundary := g.boundary(func(w winding) bool { return w[ground] != 0 })
	switch {
	case drawn > 0 && len(boundary) == 0:
		j.report.fault(&j.report.Collapsed, 1, ring[0])
	case g.crossings > 0:
		j.report.fault(&j.report.Crossings, g.crossings, g.firstCrossing)
	case len(g.contacts) > 0:
		j.report.fault(&j.report.Touching, 1, g.contacts[0])
	}
	return boundary, nil
}

// uncovered is the rule that fills the ground where nothing is cut out of it.
func uncovered(w winding) bool { return w[ground] > 0 && w[cutout] <= 0 }

func appendToLayer(edges, boundary []edge, layer int) []edge {
	for _, e := range boundary {
		var weight winding
		weight[layer] = e.weight[ground]
		edges = append(edges, edge{a: e.a, b: e.b, weight: weight})
	}
	return edges
}
