package overlay

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

var seeds = flag.Int("seeds", 150, "random cases of each kind")

type polygons = [][][]exact.Point

func ring(xy ...float64) []exact.Point {
	var r []exact.Point
	for i := 0; i < len(xy); i += 2 {
		r = append(r, exact.Point{X: xy[i], Y: xy[i+1]})
	}
	return r
}

func rectangle(x0, y0, x1, y1 float64) []exact.Point { return ring(x0, y0, x1, y0, x1, y1, x0, y1) }

func TestKnownResults(t *testing.T) {
	for _, c := range []struct {
		name                string
		in, obstacles, want polygons
		report              string
	}{
		{"shared wall", polygons{{rectangle(0, 0, 1, 1)}, {rectangle(1, 0, 2, 1)}}, nil,
			polygons{{ring(0, 0, 1, 0, 2, 0, 2, 1, 1, 1, 0, 1)}},
			"2 polygons with 0 holes became 1 polygon with 0 holes; area stayed 2"},
		{"corners touch", polygons{{rectangle(1, 1, 2, 2)}, {rectangle(0, 0, 1, 1)}}, nil,
			polygons{{rectangle(0, 0, 1, 1)}, {rectangle(1, 1, 2, 2)}},
			"2 polygons with 0 holes became 2 polygons with 0 holes; area stayed 2"},
		{"bow tie", polygons{{ring(0, 0, 2, 2, 2, 0, 0, 2)}}, nil,
			polygons{{ring(0, 0, 1, 1, 0, 2)}, {ring(1, 1, 2, 0, 2, 2)}},
			"undid 1 crossing (first at (1 1)); 1 polygon with 0 holes became 2 polygons with 0 holes; area 0 became 2"},
		{"hole drawn as part of the outer ring", polygons{{ring(0, 0, 2, 0, 1, 1, 3, 1, 2, 0, 4, 0, 4, 4, 0, 4)}}, nil,
			polygons{{ring(0, 0, 2, 0, 4, 0, 4, 4, 0, 4), ring(1, 1, 3, 1, 2, 0)}},
			"redrew 1 ring that touched itself (first at (2 0)); 1 polygon with 0 holes became 1 polygon with 1 hole; " +
				"area stayed 15"},
		{"flat ring and stray hole", polygons{{rectangle(0, 0, 2, 2), ring(1, 1, 2, 2, 0, 0), rectangle(5, 5, 6, 6)}}, nil,
			polygons{{rectangle(0, 0, 2, 2)}},
			"dropped 1 ring with no area, merged or cut back the stray holes of 1 polygon (first at (1 1)); " +
				"1 polygon with 2 holes became 1 polygon with 0 holes; area 3 became 4 (+1, +33%)"},
		{"obstacles cut a room in two", polygons{{rectangle(0, 0, 4, 2)}},
			polygons{{rectangle(1, -1, 2, 1.5)}, {rectangle(1, 1, 2, 2)}},
			polygons{{ring(0, 0, 1, 0, 1, 1, 1, 1.5, 1, 2, 0, 2)}, {ring(2, 0, 4, 0, 4, 2, 2, 2, 2, 1.5, 2, 1)}},
			"1 polygon with 0 holes became 2 polygons with 0 holes; area 8 became 6 (-2, -25%)"},
		{"nothing", polygons{{}, {{}}}, nil, nil,
			"1 polygon with 0 holes became 0 polygons with 0 holes; area stayed 0"},
	} {
		got, report, err := Difference(t.Context(), c.in, c.obstacles)
		if err != nil || !reflect.DeepEqual(got, c.want) || report.String() != c.report {
			t.Errorf("%s: got %v\n%v\n%v", c.name, got, report, err)
		}
	}
}

func TestErrors(t *testing.T) {
	if _, _, err := Union(t.Context(), polygons{{ring(0, 0, 1, math.NaN(), 0, 1)}}); err == nil {
		t.Error("NaN was accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Union(ctx, polygons{{rectangle(0, 0, 1, 1)}}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// A placement puts the points of a small lattice somewhere awkward. Where pixels are as large as the lattice, rounding
// changes the filled set too much to compare.
var placements = []struct {
	name   string
	coarse bool
	place  func(r *rand.Rand, x, y float64) exact.Point
}{
	{"lattice", false, func(_ *rand.Rand, x, y float64) exact.Point { return exact.Point{X: x, Y: y} }},
	{"turned", false, func(_ *rand.Rand, x, y float64) exact.Point {
		return exact.Point{X: 0.6*(x-3) - 0.8*(y-3), Y: 0.8*(x-3) + 0.6*(y-3)}
	}},
	{"shaken", false, func(r *rand.Rand, x, y float64) exact.Point {
		return exact.Point{X: x - 3 + r.NormFloat64()*4e-16, Y: y - 3 + r.NormFloat64()*4e-16}
	}},
	{"huge", false, func(_ *rand.Rand, x, y float64) exact.Point { return exact.Point{X: x / 7 * 1e30, Y: y * 1e-300} }},
	{"last place", true, func(_ *rand.Rand, x, y float64) exact.Point {
		return exact.Point{X: 0x1p53 - 6 + 2*x, Y: 0x1p52 + 3*y}
	}},
	{"denormal", true, func(_ *rand.Rand, x, y float64) exact.Point {
		return exact.Point{X: (x - 3) * 5e-324, Y: y * 1e-323}
	}},
	{"slivers", true, func(r *rand.Rand, x, y float64) exact.Point {
		x += r.Float64() - 4
		return exact.Point{X: x, Y: x/3 + y*1e-16}
	}},
}

func TestRandomRings(t *testing.T) {
	for _, p := range placements {
		t.Run(p.name, func(t *testing.T) {
			for seed := range *seeds {
				r := rand.New(rand.NewPCG(uint64(seed), 1))
				point := func() exact.Point { return p.place(r, float64(r.IntN(7)), float64(r.IntN(7))) }
				in, obstacles := randomPolygons(r, 1+r.IntN(3), point), randomPolygons(r, r.IntN(2), point)
				j := job{ctx: t.Context(), floatRounds: floatRounds}
				if seed%4 == 3 && p.name != "huge" {
					j.floatRounds = r.IntN(2) // Reach the even grid.
				}
				got, err := j.difference(in, obstacles)
				if err != nil || j.floatRounds == floatRounds && j.report.Grid != 0 {
					t.Fatalf("seed %d: %v, %v", seed, j.report, err)
				}
				checkValid(t, got)
				for range 40 {
					q := p.place(r, 6*r.Float64(), 6*r.Float64())
					if want := fills(in, q) && !fills(obstacles, q); !p.coarse && fills(got, q) != want {
						t.Fatalf("seed %d: %v filled: want %v", seed, q, want)
					}
				}
				again, report, err := Union(t.Context(), got)
				if err != nil || report.Mended() || !reflect.DeepEqual(again, got) {
					t.Fatalf("seed %d: a valid result changed: %v, %v", seed, report, err)
				}
			}
		})
	}
}

func randomPolygons(r *rand.Rand, n int, point func() exact.Point) polygons {
	list := make(polygons, n)
	for i := range list {
		for range 1 + r.IntN(2) {
			ring := make([]exact.Point, 3+r.IntN(5))
			for k := range ring {
				ring[k] = point()
			}
			list[i] = append(list[i], ring)
		}
	}
	return list
}

// fan is thin triangles round the origin whose sides nearly coincide, as the rounded pieces of a region do.
func fan(n int) polygons {
	r := rand.New(rand.NewPCG(2, 2))
	at := func(i int, radius float64) exact.Point {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%n) / float64(n))
		return exact.Point{X: 0.1 + radius*cos, Y: 0.2 + radius*sin}
	}
	var list polygons
	for i := range n {
		near, far := 1+r.Float64(), 3+r.Float64()
		list = append(list, [][]exact.Point{{at(0, 0), at(i, near), at(i+1, near)}},
			[][]exact.Point{{at(i, near), at(i, far), at(i+1, far), at(i+1, near)}})
	}
	return list
}

func TestFanOfSlivers(t *testing.T) {
	const n = 2000
	j := job{ctx: t.Context(), floatRounds: floatRounds}
	got, err := j.difference(fan(n), nil)
	if err != nil || j.report.Grid != 0 || math.Abs(j.report.After.Area/j.report.Before.Area-1) > 1e-12 {
		t.Fatal(j.report, err)
	}
	if j.steps > 40*n {
		t.Errorf("%d steps", j.steps)
	}
	checkValid(t, got)
}

func BenchmarkFan(b *testing.B) {
	in := fan(10000)
	for b.Loop() {
		if _, _, err := Union(b.Context(), in); err != nil {
			b.Fatal(err)
		}
	}
}

func fills(list polygons, p exact.Point) bool {
	winds := func(ring []exact.Point) bool {
		n := 0
		for i, a := range ring {
			if b := ring[(i+1)%len(ring)]; a.Y <= p.Y && p.Y < b.Y && exact.Orient(a, b, p) > 0 {
				n++
			} else if b.Y <= p.Y && p.Y < a.Y && exact.Orient(a, b, p) < 0 {
				n--
			}
		}
		return n != 0
	}
	return slices.ContainsFunc(list, func(rings [][]exact.Point) bool {
		return winds(rings[0]) && !slices.ContainsFunc(rings[1:], winds)
	})
}

// checkValid tests that rings are simple and wind the right way, and that the mesh accepts the polygons as they are.
func checkValid(t *testing.T, list polygons) {
	t.Helper()
	for _, polygon := range list {
		for k, ring := range polygon {
			if len(ring) < 3 || len(distinct(slices.Clone(ring))) != len(ring) {
				t.Fatalf("%v is not simple", ring)
			}
			if turn := exact.Orient(ring[len(ring)-1], ring[0], ring[1]); turn == 0 || (turn > 0) != (k == 0) {
				t.Fatalf("ring %d winds the wrong way: %v", k, ring)
			}
		}
	}
	if len(list) > 0 {
		if _, err := mesh.New(t.Context(), list); err != nil {
			t.Fatalf("%v: %v", list, err)
		}
	}
}
