package viscount

import (
	"context"
	"math"
)

// ShortestPath returns the shortest path in the scene between two points: from, each corner at which it turns, and to.
// Like a sightline, it may run along walls but not through a pinch. If there is none, the error is a [*NoPathError].
//
// The path lies exactly in the scene. Where there are several ways round holes, their lengths are compared in float64.
func (s *Scene) ShortestPath(ctx context.Context, from, to Point) (Path, error) {
	for _, end := range [2]Point{from, to} {
		if err := s.Check(end); err != nil {
			return nil, err
		}
	}
	path, err := s.routes().ShortestPath(ctx, from.exact(), to.exact())
	switch {
	case err != nil:
		return nil, err
	case path == nil:
		return nil, &NoPathError{from, to}
	}
	return publicPoints(path), nil
}

// Length is the sum of the lengths of the edges.
func (p Path) Length() float64 {
	length := 0.0
	for i := 1; i < len(p); i++ {
		length += math.Hypot(p[i].X-p[i-1].X, p[i].Y-p[i-1].Y)
	}
	return length
}
