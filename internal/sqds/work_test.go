package sqds

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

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
	const perDoubling = 25
	s, shapes := lake(t, 60)
	queries := shapes.Set(300, shape.Segment)
	for _, c := range []struct {
		name   string
		policy policy
		from   int
	}{{"pencils", pencilsOnly, 256}, {"cuttings", policy{threads: 2, leaf: 32}, 32}} {
		for m := c.from; m <= 64*c.from; m *= 8 {
			work := mostWork(t, build(t, s, shapes.Set(m, shape.Segment), ample, c.policy), queries)
			t.Logf("%s, %d objects: work %d", c.name, m, work)
			if float64(work) > perDoubling*math.Log2(float64(m)) {
				t.Errorf("that is over %d for each doubling", perDoubling)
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
		plain := build(t, s, &objects, ample, pencilsOnly)
		ix := build(t, s, &objects, ample, policy{threads: 2, fewPencils: fewPencils, leaf: 128})
		work := mostWork(t, ix, &queries)
		t.Logf("%d objects: work %d, and %d by pencils alone", m, work, mostWork(t, plain, &queries))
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
