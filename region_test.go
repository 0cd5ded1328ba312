package viscount

import (
	"context"
	"errors"
	"math"
	"testing"
)

// twoRooms touch at (4 4).
func twoRooms(t *testing.T) *Scene {
	return must(NewScene(t.Context(), Polygon{{{0, 0}, {4, 0}, {4, 4}, {0, 4}}}, Polygon{{{4, 4}, {8, 4}, {8, 8}, {4, 8}}}))
}

func TestRegionsAtTheirLimits(t *testing.T) {
	s := twoRooms(t)
	for _, c := range []struct {
		name     string
		q        Shape
		maxRange float64
		parts    int
		area     float64
	}{
		{"nothing", nil, 0, 0, 0},
		{"a pinch is in both rooms", Point{4, 4}, 0, 2, 32},
		{"an endless range", Point{1, 1}, math.Inf(1), 1, 16},
		{"a disc that touches four walls", Point{2, 2}, 2, 1, 4 * math.Pi},
		{"two quarter discs", Point{4, 4}, 1, 2, math.Pi / 2},
		{"a range below the rounding", Point{2, 2}, 1e-300, 0, 0},
		{"a segment's range below the rounding", Path{{1, 1}, {2, 1}}, 1e-300, 0, 0},
		{"a quarter of the view", View{Point{2, 2}, 0, 90}, 0, 1, 4},
		{"nearly all of the view", View{Point{2, 2}, 10, math.Nextafter(360, 0)}, 0, 1, 16},
		{"nearly none of the view", View{Point{2, 2}, 10, 1e-300}, 0, 0, 0},
		{"facing a wall", View{Point{0, 2}, 270, 180}, 0, 0, 0},
	} {
		parts, area, err := s.Region(t.Context(), c.q, c.maxRange)
		if err != nil || len(parts) != c.parts || !(math.Abs(area-c.area) < 1e-12) {
			t.Errorf("%s: %d parts, area %v, %v; want %d parts and %v", c.name, len(parts), area, err, c.parts, c.area)
		}
		if p, ok := c.q.(Point); ok && must(s.VisibleArea(p, c.maxRange)) != area {
			t.Errorf("%s: VisibleArea differs from Region", c.name)
		}
	}
}

func TestRegionErrors(t *testing.T) {
	s, ctx := twoRooms(t), t.Context()
	in, out, segment := Point{1, 1}, Point{6, 1}, Path{{1, 1}, {2, 1}}
	for _, bad := range []float64{-1, math.NaN()} {
		if _, err := s.VisibleArea(in, bad); err == nil {
			t.Errorf("the range %v was accepted", bad)
		}
	}
	_, _, region := s.Region(ctx, out, 0)
	_, path := s.ShortestPath(ctx, in, out)
	_, query := s.Shares(ctx, out, nil)
	_, object := s.Shares(ctx, in, []Shape{in, out})
	for i, err := range []error{region, path, query, object} {
		if !errors.As(err, new(*OutsideError)) {
			t.Errorf("call %d: %v, want an OutsideError", i, err)
		}
	}
	if _, err := s.ShortestPath(ctx, in, Point{7, 7}); !errors.As(err, new(*NoPathError)) {
		t.Errorf("through a pinch: %v", err)
	}

	ctx, cancel := context.WithCancel(ctx)
	cancel()
	_, _, region = s.Region(ctx, segment, 0)
	_, _, ranged := s.Region(ctx, segment, 1)
	_, path = s.ShortestPath(ctx, in, Point{2, 2})
	_, shares := s.Shares(ctx, in, []Shape{segment})
	for i, err := range []error{region, ranged, path, shares} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("call %d: %v, want it cancelled", i, err)
		}
	}
}
