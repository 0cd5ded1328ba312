package mesh

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
)

// parse reads "x y x y ... / hole | next polygon".
func parse(text string) (polygons [][][]exact.Point) {
	for part := range strings.SplitSeq(text, "|") {
		var polygon [][]exact.Point
		for ring := range strings.SplitSeq(part, "/") {
			var ps []exact.Point
			for w := strings.Fields(ring); len(w) > 0; w = w[2:] {
				x, _ := strconv.ParseFloat(w[0], 64)
				y, _ := strconv.ParseFloat(w[1], 64)
				ps = append(ps, exact.Point{X: x, Y: y})
			}
			polygon = append(polygon, ps)
		}
		polygons = append(polygons, polygon)
	}
	return polygons
}

func area(polygons [][][]exact.Point) (sum float64) {
	for _, polygon := range polygons {
		for i, ring := range polygon {
			twice := 0.0
			for j, p := range ring {
				q, o := ring[(j+1)%len(ring)], ring[0]
				twice += (p.X-o.X)*(q.Y-o.Y) - (p.Y-o.Y)*(q.X-o.X)
			}
			if i > 0 {
				sum -= math.Abs(twice) / 2
			} else {
				sum += math.Abs(twice) / 2
			}
		}
	}
	return sum
}

// checkMesh checks that m is a triangulation with the polygons' area, and constrained Delaunay unless trimmed.
func checkMesh(t *testing.T, m *Mesh, polygons [][][]exact.Point) {
	t.Helper()
	for e := range int32(len(m.Origin)) {
		a, b, c := m.From(e), m.From(Next(e)), m.From(Prev(e))
		if exact.Orient(a, b, c) <= 0 {
			t.Fatalf("%v: triangle %v %v %v is flat", polygons, a, b, c)
		}
		f := m.Twin[e]
		if f == Wall {
			if m.Simple() && m.base == nil && int(m.Origin[Next(e)]) != int(m.Origin[e]+1)%len(m.Points) {
				t.Fatalf("%v: vertices are not numbered along the wall", polygons)
			}
		} else if m.Twin[f] != e || m.Edge(f) != m.Edge(e).Reverse() || m.base == nil && exact.InCircle(a, b, c, m.From(Prev(f))) > 0 {
			t.Fatalf("%v: edge %v %v is broken, or not Delaunay", polygons, a, b)
		}
	}
	if got, want := m.Area(), area(polygons); math.Abs(got-want) > 1e-9*want {
		t.Fatalf("%v: area %v, want %v", polygons, got, want)
	}
}

// checkLocate compares both ways of locating p with a scan.
func checkLocate(t *testing.T, m *Mesh, p exact.Point) {
	t.Helper()
	var want []Place
	for tri := range int32(m.Triangles()) {
		origin := (*[3]int32)(m.Origin[3*tri:])
		if sides := sidesOf(m.Points, origin, p); slices.Min(sides[:]) >= 0 {
			want = append(want, placeOf(tri, origin, sides))
		}
	}
	for _, locate := range []func(exact.Point) (Place, bool){m.Locate, m.search} {
		if got, ok := locate(p); ok != (want != nil) || ok && !slices.Contains(want, got) {
			t.Fatalf("%v: %v is at %v, %v; want one of %v", m.Points, p, got, ok, want)
		}
	}
}

func TestValidScenes(t *testing.T) {
	for text, want := range map[string][3]int{
		"0 0 0 1 1 0":                                       {1, 0, 0},
		"0 0 0 0 1 0 2 0 2 2 2 2 0 2 -0 0":                  {1, 0, 0},
		"0 0 4 0 4 4 0 4 / 2 0 3 1 1 1":                     {1, 1, 1},
		"0 0 4 0 4 4 0 4 / 2 0 3 2 2 4 1 2":                 {1, 1, 2},
		"0 0 2 0 1 1 3 1 2 0 4 0 4 4 0 4":                   {1, 0, 1},
		"0 0 1 0 1 1 0 1 | 1 1 2 1 2 2 1 2":                 {2, 0, 1},
		"0 0 9 0 9 9 0 9 / 1 1 8 1 8 8 1 8 | 2 2 3 2 3 3":   {2, 1, 0},
		"0 0 9 0 9 9 0 9 / 1 1 4 4 1 4 / 4 4 7 7 7 4":       {1, 2, 1},
		"-1e30 -1e30 1e30 -1e30 0 1e30 / 0 0 5e-324 0 0 -1": {1, 1, 0},
		"0 0 1e-323 0 1e-323 1e-323 5e-324 5e-324 0 1e-323": {1, 0, 0},
	} {
		m, err := New(t.Context(), parse(text))
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		checkMesh(t, m, parse(text))
		for _, p := range m.Points {
			checkLocate(t, m, p)
		}
		if got := [3]int{m.Parts, m.Holes, m.Pinches}; got != want {
			t.Errorf("%s: parts, holes and pinches are %v, want %v", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	const square = "0 0 9 0 9 9 0 9"
	for text, want := range map[string]string{
		"0 0 2 2 2 0 0 2":                           "rings cross at (1 1) (polygon 1, ring 1)",
		"0 0 1 1 2 2 2 0 1 1 0 2":                   "rings cross at (1 1)",
		"0 0 2 2 2 0 1 1 0 2":                       "rings cross at (1 1)",
		square + "/ 8 4 10 4 9 5":                   "rings cross at (9 ",
		square + "/ 8 4 9 3 10 4 9 5":               "rings cross at (9 ",
		square + "/ 1 0 2 0 2 1":                    string(RingsOverlap),
		"0 0 4 0 6 0 4 0 4 4":                       string(RingsOverlap),
		square + "/ 10 10 11 10 11 11":              "a hole is outside its shell at (10 10) (polygon 1, ring 2)",
		"1 1 2 1 2 2 /" + square:                    string(HoleOutside),
		square + "/ 1 1 8 1 8 8 / 6 2 7 2 7 3":      string(HoleInHole),
		square + "/ 1 1 2 2 3 3":                    "a ring has no area at (1 1) (polygon 1, ring 2)",
		square + "/":                                string(NoArea),
		square + "| 1 1 2 1 2 2":                    string(PartsOverlap),
		square + "| 9 0 10 0 9 9":                   string(PartsOverlap),
		square + "| 8 4 9 3 10 4 9 5":               string(PartsOverlap),
		"0 0 1 0 NaN 1":                             string(NotFinite),
		"0 0 1 0 1 -Inf":                            string(NotFinite),
		"0 0 1 0 1 1.1e30":                          string(TooLarge),
		"0 0 4 2 2 4 0 0 9 0 9 9 0 9 0 0 1 -5 2 -5": string(RingsCross),
	} {
		if _, err := New(t.Context(), parse(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

// Growing a ring vertex by vertex, and then holes, gives scenes whose long walls cross many edges, with every tie.
func TestRandomLatticeScenes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 120 {
		size := 4 + rng.IntN(20)
		point := func() exact.Point { return exact.Point{X: float64(rng.IntN(size)), Y: float64(rng.IntN(size))} }
		polygon := [][]exact.Point{{{X: 0, Y: 0}, {X: float64(size), Y: 0}, {X: 0, Y: float64(size)}}}
		var last *Mesh
		for range 300 {
			next := slices.Clone(polygon)
			if r := rng.IntN(len(next)); rng.IntN(8) > 0 {
				next[r] = slices.Insert(slices.Clone(next[r]), rng.IntN(len(next[r])), point())
			} else {
				next = append(next, []exact.Point{point(), point(), point()})
			}
			if m, err := New(t.Context(), [][][]exact.Point{next}); err == nil {
				checkMesh(t, m, [][][]exact.Point{next})
				polygon, last = next, m
			}
		}
		sites := slices.DeleteFunc([]exact.Point{point(), point(), point()}, func(p exact.Point) bool {
			_, inside := last.Locate(p)
			return !inside
		})
		trimmed, err := last.Trim(t.Context(), sites)
		if err != nil {
			t.Fatal(err)
		}
		checkMesh(t, trimmed, [][][]exact.Point{polygon})
		for range 100 {
			p := point()
			p.X += float64(rng.IntN(2)) / 2
			checkLocate(t, last, p)
			checkLocate(t, trimmed, p)
		}
	}
}

// corridor has one long wall facing n short ones, which defeats simpler ways to insert a wall.
func corridor(n int) [][][]exact.Point {
	ring := []exact.Point{{X: 0, Y: 0}, {X: float64(n), Y: 0}}
	for i := n; i >= 0; i-- {
		ring = append(ring, exact.Point{X: float64(i), Y: 1})
	}
	var below []exact.Point
	for _, p := range ring {
		below = append(below, exact.Point{X: p.X, Y: -0.5 - p.Y})
	}
	return [][][]exact.Point{{ring}, {below}}
}

func TestLocationIsLogarithmic(t *testing.T) {
	m, err := New(t.Context(), corridor(20000))
	if err != nil {
		t.Fatal(err)
	}
	checkMesh(t, m, corridor(20000))
	for _, p := range m.Points {
		if _, depth := m.levels.find(p); depth > 4*16 {
			t.Fatalf("%v is %d stars deep", p, depth)
		}
	}
}

// The Delaunay triangles of a long, ragged channel all lie between its ends. Few trimmed ones do.
func TestTrimLeavesFewTrianglesBetweenSites(t *testing.T) {
	const n = 2000
	rng, ring := rand.New(rand.NewPCG(2, 0)), make([]exact.Point, 2*n)
	for i := range n {
		ring[i], ring[2*n-1-i] = exact.Point{X: float64(i), Y: -5 - rng.Float64()}, exact.Point{X: float64(i), Y: 5 + rng.Float64()}
	}
	m, err := New(t.Context(), [][][]exact.Point{{ring}})
	if err != nil {
		t.Fatal(err)
	}
	p, q := exact.Point{X: 1.5, Y: 0.1}, exact.Point{X: n - 2.5, Y: -0.1}
	trimmed, err := m.Trim(t.Context(), []exact.Point{p, q})
	if err != nil {
		t.Fatal(err)
	}
	checkMesh(t, trimmed, [][][]exact.Point{{ring}})
	between := func(m *Mesh) int {
		at, _ := m.Locate(p)
		steps, _ := m.Trace(nil, p, q, at)
		return len(steps)
	}
	if before, after := between(m), between(trimmed); before < n/2 || after > 60 {
		t.Errorf("%d triangles between the sites became %d", before, after)
	}
}

// Every triangle of this scene has the same corner, from which a search would turn through half of them.
func TestTrimmedLocationAvoidsAHub(t *testing.T) {
	const n = 20000
	ring := []exact.Point{{X: 0, Y: -n}}
	for i := range n {
		ring = append(ring, exact.Point{X: float64(n/2 - i), Y: float64((i-n/2)*(i-n/2)) / (4 * n)})
	}
	m, err := New(t.Context(), [][][]exact.Point{{ring}})
	if err != nil {
		t.Fatal(err)
	}
	sites := []exact.Point{{X: 1000.5, Y: -100}, {X: -3000.25, Y: -2000}}
	trimmed, err := m.Trim(t.Context(), sites)
	if err != nil || trimmed == m {
		t.Fatalf("no trimmed mesh: %v", err)
	}
	for _, p := range sites {
		if _, inside, steps := trimmed.searchFromBase(p); !inside || steps > 8 {
			t.Errorf("%v took %d steps; inside: %v", p, steps, inside)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, corridor(10)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCorridor(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for polygons := corridor(n); b.Loop(); {
				if _, err := New(b.Context(), polygons); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
