package sqds

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/synth"
	"github.com/viscount-geo/viscount/internal/trial"
)

const ample = 1 << 30

// Policies that put every triangle on one path or the other.
var (
	pencilsOnly  = policy{threads: 2, fewPencils: ample}
	cuttingsOnly = policy{threads: 2, leaf: 2}
)

func config(memory int64) method.Config { return method.Config{Memory: memory, Threads: 2} }

func prepare(t testing.TB, polygons [][][]exact.Point) *Scene {
	t.Helper()
	m, err := mesh.New(t.Context(), polygons)
	if err != nil {
		t.Fatal(err)
	}
	s, err := Prepare(t.Context(), m, ample)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func build(t testing.TB, s *Scene, objects *shape.Set, memory int64, p policy) *Index {
	t.Helper()
	ix, err := s.build(t.Context(), objects, memory, p)
	if err != nil {
		t.Fatal(err)
	}
	return ix
}

func sampler(s *Scene, scene synth.Scene, seed uint64) *synth.Sampler {
	tracer := &mesh.Tracer{Mesh: s.d.Mesh}
	return synth.NewSampler(rand.New(rand.NewPCG(seed, 1)), scene, func(a shape.Shape) bool {
		_, inside := tracer.Contains(a)
		return inside
	})
}

// lake returns a scene of n vertices, and a source of short shapes spread evenly over it.
func lake(t testing.TB, n int) (*Scene, *synth.Sampler) {
	scene := synth.Lake(rand.New(rand.NewPCG(1, 1)), n, 0)
	s := prepare(t, scene.Polygons)
	shapes := sampler(s, scene, 2)
	shapes.Uniform, shapes.Reach = true, 30
	return s, shapes
}

func TestAgainstBrute(t *testing.T) {
	for name, p := range map[string]policy{"pencils": pencilsOnly, "cuttings": cuttingsOnly} {
		for objects, kind := range map[string]shape.Kind{"points": shape.Point, "shapes": shape.Connected} {
			t.Run(name+"/"+objects, func(t *testing.T) {
				spec := trial.Spec{Simple: true, ObjectKind: kind, QueryKind: shape.Segment, Scenes: 24}
				trial.Index(t, spec, func(polygons [][][]exact.Point, objects *shape.Set) (method.Index, error) {
					return prepare(t, polygons).build(t.Context(), objects, ample, p)
				})
			})
		}
	}
}

func pt(x, y float64) exact.Point { return exact.Point{X: x, Y: y} }

func TestTies(t *testing.T) {
	// A hall with a closet behind a door in a straight wall, and a corridor whose corners are in line.
	closet := []exact.Point{pt(0, 0), pt(9, 0), pt(9, 4), pt(5, 4), pt(8, 5), pt(1, 5), pt(4, 4), pt(0, 4)}
	slalom := []exact.Point{
		pt(0, 0), pt(1, 0), pt(2, 2), pt(3, 0), pt(5, 0), pt(6, 2), pt(7, 0), pt(8, 0), pt(8, 4), pt(5, 4), pt(4, 2),
		pt(3, 4), pt(0, 4),
	}
	for _, c := range []struct {
		name          string
		ring          []exact.Point
		object, query shape.Shape
		want          int
	}{
		{"the end of a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(8, 2)), 1},
		{"across a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(8, 0), pt(8, 4)), 1},
		{"along a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(5, 2), pt(7, 2)), 1},
		{"beside a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(5, 3), pt(8, 2.5)), 0},
		{"a wall that leaves a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(6.5, 1), pt(7, 0)), 0},
		{"a wall up to a spike", slalom, shape.Of(pt(0, 2)), shape.Of(pt(6, 2), pt(7, 0)), 1},
		{"along a door", closet, shape.Of(pt(0, 4)), shape.Of(pt(4.5, 4)), 1},
		{"just behind a door", closet, shape.Of(pt(0, 4)), shape.Of(pt(4.5, 4.25), pt(4.5, 5)), 0},
		{"a cone that is a half-plane", closet, shape.Of(pt(0, 4), pt(4, 1), pt(9, 4)), shape.Of(pt(8, 5)), 1},
	} {
		for _, p := range []policy{pencilsOnly, cuttingsOnly} {
			var objects shape.Set
			objects.Add(c.object)
			ix := build(t, prepare(t, [][][]exact.Point{{c.ring}}), &objects, ample, p)
			if got, inside := ix.NewCursor().Count(c.query); got != c.want || !inside {
				t.Errorf("%s: Count = %d, %v; want %d", c.name, got, inside, c.want)
			}
		}
	}
}

func TestOneTriangleAndNoObjects(t *testing.T) {
	s := prepare(t, [][][]exact.Point{{{pt(0, 0), pt(4, 0), pt(0, 4)}}})
	var objects shape.Set
	for want := range 3 {
		if got, _ := build(t, s, &objects, ample, cuttingsOnly).NewCursor().Count(shape.Of(pt(1, 1), pt(2, 2))); got != want {
			t.Errorf("Count = %d, want %d", got, want)
		}
		objects.Add(shape.Of(pt(0, 0)))
	}
}

// The sample that sizes the build sees none of the objects that have windows.
func TestMisleadingSample(t *testing.T) {
	s := prepare(t, [][][]exact.Point{{{pt(0, 0), pt(4, 0), pt(4, 2), pt(2, 2), pt(2, 4), pt(0, 4)}}})
	var objects shape.Set
	for i := range 128 {
		objects.Add(shape.Of(pt(1+float64(i%2*3), 1)))
	}
	if got, _ := build(t, s, &objects, ample, pencilsOnly).NewCursor().Count(shape.Of(pt(1, 4))); got != 64 {
		t.Errorf("Count = %d, want 64", got)
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestEveryBudget(t *testing.T) {
	s, shapes := lake(t, 200)
	objects, queries := shapes.Set(400, shape.Segment), shapes.Set(300, shape.Segment)
	least := build(t, s, objects, ample, pencilsOnly)
	crowded := 0
	for memory := int64(1 << 10); memory < 1<<26; memory *= 3 {
		before := liveBytes()
		ix, err := s.build(t.Context(), objects, memory, policy{threads: 2, fewPencils: 8, leaf: 32})
		if short := new(*method.MemoryError); errors.As(err, short) && (*short).Need > memory && memory < 2*least.Bytes() {
			continue
		}
		if err != nil {
			t.Fatalf("with %d bytes: %v", memory, err)
		}
		if live := liveBytes() - before + s.d.Bytes(); ix.Bytes() > memory || live > ix.Bytes()*9/8+1<<15 {
			t.Errorf("with %d bytes: Bytes = %d, and %d are live", memory, ix.Bytes(), live)
		}
		if ix.crowds != nil {
			crowded++
		}
		got, want := ix.NewCursor(), least.NewCursor()
		for i := range queries.Len() {
			g, _ := got.Count(queries.At(i))
			if w, _ := want.Count(queries.At(i)); g != w {
				t.Fatalf("with %d bytes: %s sees %d, want %d", memory, trial.WKT(queries.At(i)), g, w)
			}
		}
		if allocs := testing.AllocsPerRun(10, func() { got.Count(queries.At(0)) }); allocs > 0 {
			t.Errorf("a count allocates %v times", allocs)
		}
	}
	if crowded < 2 {
		t.Errorf("only %d budgets had cutting trees", crowded)
	}
}

func TestFewQueriesGetNoCuttings(t *testing.T) {
	s, shapes := lake(t, 200)
	if ix := build(t, s, shapes.Set(400, shape.Point), ample, policy{threads: 1, queries: 10}); ix.crowds != nil {
		t.Error("cutting trees were built for 10 queries")
	}
}

func TestCancel(t *testing.T) {
	s, shapes := lake(t, 200)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Build(ctx, shapes.Set(10, shape.Point), config(ample)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled build gave %v", err)
	}
}

func TestEstimateBytes(t *testing.T) {
	s, shapes := lake(t, 1000)
	objects := shapes.Set(2000, shape.Point)
	bytes := Estimate(s.d.Mesh, objects).Bytes
	if ix := build(t, s, objects, 2*bytes, pencilsOnly); ix.Bytes() < bytes/2 {
		t.Errorf("the estimate is %d bytes, for %d", bytes, ix.Bytes())
	}
}

// mostWork is the largest number of steps, cells and tests that one of the queries takes.
func mostWork(t *testing.T, ix *Index, queries *shape.Set) (most int) {
	for i := range queries.Len() {
		metered := *ix
		c := &cursor{Index: &metered}
		metered.d = ix.d.Metered(&c.steps)
		if _, inside := c.Count(queries.At(i)); !inside {
			t.Fatalf("%s leaves the scene", trial.WKT(queries.At(i)))
		}
		most = max(most, c.steps+int(c.work.Cells+c.work.Tests))
	}
	return most
}

func TestWorkIsLogarithmicInObjects(t *testing.T) {
	s, shapes := lake(t, 60)
	queries := shapes.Set(300, shape.Segment)
	for _, c := range []struct {
		name          string
		policy        policy
		from, perStep int // the work allowed is perStep·log₂ m
	}{{"pencils", pencilsOnly, 256, 40}, {"cuttings", policy{threads: 2, leaf: 32}, 32, 40}} {
		for m := c.from; m <= 64*c.from; m *= 8 {
			work := mostWork(t, build(t, s, shapes.Set(m, shape.Segment), ample, c.policy), queries)
			if t.Logf("%s, %d objects: work %d", c.name, m, work); float64(work) > float64(c.perStep)*math.Log2(float64(m)) {
				t.Errorf("that is over %d for each doubling", c.perStep)
			}
		}
	}
}

// Each object is in a dead end of its own and looks into one hall, so no two windows share a pencil.
func TestWorkIsLogarithmicInPencils(t *testing.T) {
	for m := 128; m <= 1024; m *= 8 {
		var objects, queries shape.Set
		rng, width := rand.New(rand.NewPCG(4, 4)), float64(4*m)
		ring := []exact.Point{pt(0, width), pt(0, 0)}
		for x := 1.0; x < width; x += 4 {
			ring = append(ring, pt(x+1, 0), pt(x, -9), pt(x+3, -9), pt(x+2, 0))
			objects.Add(shape.Of(pt(x+1+rng.Float64(), -8)))
			queries.Add(shape.Of(pt(x, width*rng.Float64()), pt(width*rng.Float64(), width*rng.Float64())))
		}
		s := prepare(t, [][][]exact.Point{{append(ring, pt(width+1, 0), pt(width+1, width))}})
		few := build(t, s, &objects, ample, pencilsOnly)
		work := mostWork(t, build(t, s, &objects, ample, policy{threads: 2, fewPencils: fewPencils, leaf: 128}), &queries)
		t.Logf("%d objects: work %d, and %d by pencils alone", m, work, mostWork(t, few, &queries))
		if work > 8*fewPencils {
			t.Errorf("that is over %d", 8*fewPencils)
		}
	}
}

func TestWorkIsPolylogarithmicInTrianglesCrossed(t *testing.T) {
	for n := 256; n <= 65536; n *= 16 {
		// A hall between two rows of teeth.
		var ring []exact.Point
		for i := range n / 2 {
			ring = append(ring, pt(float64(i), float64(-1-i%2*3)))
		}
		for i := n/2 - 1; i >= 0; i-- {
			ring = append(ring, pt(float64(i), float64(1+i%2*3)))
		}
		var objects, queries shape.Set
		rng := rand.New(rand.NewPCG(5, 5))
		anywhere := func() exact.Point { return pt(float64(rng.IntN(n-1))/2, float64(rng.IntN(5)-2)/2) }
		for range 8 {
			objects.Add(shape.Of(anywhere()))
		}
		for range 200 {
			queries.Add(shape.Of(anywhere(), anywhere()))
		}
		ix, err := prepare(t, [][][]exact.Point{{ring}}).Build(t.Context(), &objects, config(ample))
		if err != nil {
			t.Fatal(err)
		}
		work, log := mostWork(t, ix, &queries), math.Log2(float64(n))
		if t.Logf("%d triangles: work %d", n, work); float64(work) > 3*log*log {
			t.Errorf("that is over 3 log² n")
		}
	}
}

func BenchmarkCount(b *testing.B) {
	s, shapes := lake(b, 1000)
	var queries shape.Set
	for range 1 << 14 {
		queries.Add(shapes.Segment())
	}
	for _, m := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(m), func(b *testing.B) {
			ix, err := s.Build(b.Context(), shapes.Set(m, shape.Segment), config(ample))
			if err != nil {
				b.Fatal(err)
			}
			c := ix.NewCursor()
			for i := 0; b.Loop(); i++ {
				c.Count(queries.At(i % queries.Len()))
			}
			b.ReportMetric(float64(ix.Bytes())/float64(m), "bytes/object")
		})
	}
}
