package viscount

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/synth"
	"github.com/viscount-geo/viscount/internal/trial"
)

// scattered is a simple synthetic lake, and a source of points or short segments spread evenly over it.
func scattered(t testing.TB, vertices int) (*Scene, func(n int, kind shape.Kind) []Shape) {
	rng := rand.New(rand.NewPCG(1, 2))
	lake := synth.Lake(rng, vertices, 0)
	s := must(NewScene(t.Context(), publicPolygons(lake.Polygons)...))
	sampler := synth.NewSampler(rng, lake, func(a shape.Shape) bool { return s.Check(unflatten(a)) == nil })
	sampler.Uniform = true
	return s, func(n int, kind shape.Kind) (shapes []Shape) {
		draw := map[shape.Kind]func() shape.Shape{
			shape.Point: sampler.Point, shape.Segment: sampler.Segment, shape.Connected: sampler.Path,
		}[kind]
		for range n {
			shapes = append(shapes, unflatten(draw()))
		}
		return shapes
	}
}

// Every method, either way round and in groups of any size, agrees with brute.
func TestPairsAgainstBrute(t *testing.T) {
	trial.Scenes(t, 24, false, func(t *testing.T, c trial.Case) {
		s, config := caseScene(t, c), must(Options{}.config())
		a := append(drawShapes(c, 9, shape.Point+shape.Kind(c.Rand.IntN(4))), nil)
		b := append([]Shape{nil, a[0]}, drawShapes(c, 5, shape.Point+shape.Kind(c.Rand.IntN(2)))...)
		flatA, flatB := must(s.flattenAll(t.Context(), a, false, 1)), must(s.flattenAll(t.Context(), b, true, 1))
		var between, within int64
		for i := range flatA.Len() - 1 {
			between += int64(len(c.Brute.List(flatA.At(i), flatB)))
			for j := range i {
				if c.Brute.Sees(flatA.At(i), flatA.At(j)) {
					within++
				}
			}
		}
		for _, job := range []struct {
			pairing
			objects, queries []Shape
			want             int64
		}{
			{pairing{indexed: flatA, looking: flatB}, a, b, between},
			{pairing{indexed: flatB, looking: flatA}, b, a, between},
			{pairing{indexed: flatA, looking: flatA}, a, nil, within},
		} {
			if got, _, err := s.Pairs(t.Context(), job.objects, job.queries, Options{}); err != nil || got != job.want {
				t.Errorf("auto: %d, %v; want %d", got, err, job.want)
			}
			for i := range recipes {
				r := &recipes[i]
				covers := func(way pairing) bool { return r.covers(s, way.indexed.Kind(), way.looking.Kind()) == nil }
				got, stats, err := s.Pairs(t.Context(), job.objects, job.queries, Options{Method: r.name})
				if _, refused := errors.AsType[*MethodError](err); refused != !slices.ContainsFunc(job.ways(), covers) {
					t.Errorf("%s: error %v", r.name, err)
				} else if !refused && (got != job.want || stats.Method != r.name) {
					t.Errorf("%s: %d by %s, %v; want %d", r.name, got, stats.Method, err, job.want)
				}
				for size := 1; size < 5 && covers(job.pairing); size += 3 {
					got, _, err := s.countPairs(t.Context(), plan{bid: bid{recipe: r}, pairing: job.pairing, size: size}, config)
					if err != nil || got != job.want {
						t.Errorf("%s in groups of %d: %d, %v; want %d", r.name, size, got, err, job.want)
					}
				}
			}
		}
	})
}

func TestPairsInLittleMemory(t *testing.T) {
	const memory = 400 << 10
	s, draw := scattered(t, 200)
	points := draw(4000, shape.Point)
	want, _, _ := s.Pairs(t.Context(), points, nil, Options{Method: Walk})
	for i := range paperRecipes {
		r := &paperRecipes[i]
		got, stats, err := s.Pairs(t.Context(), points, nil, Options{Method: r.name, Memory: memory})
		if err != nil || got != want || !strings.Contains(stats.Reason, "groups") || stats.Bytes > memory+s.mesh.Bytes() {
			t.Errorf("%s: %d, %+v, %v; want %d, in groups", r.name, got, stats, err, want)
		}
		// A plan whose groups are too large still gets there.
		flat := must(s.flattenAll(t.Context(), points, false, 1))
		p := plan{bid: bid{recipe: r}, pairing: pairing{indexed: flat, looking: flat}, size: flat.Len()}
		if got, _, err := s.countPairs(t.Context(), p, must(Options{Memory: memory}.config())); err != nil || got != want {
			t.Errorf("%s from one group: %d, %v; want %d", r.name, got, err, want)
		}
		_, _, err = s.Pairs(t.Context(), points, nil, Options{Method: r.name, Memory: 100})
		if _, refused := errors.AsType[*MethodError](err); !refused {
			t.Errorf("%s in 100 bytes: error %v", r.name, err)
		}
	}
	if got, stats, err := s.Pairs(t.Context(), points, nil, Options{Memory: 100}); got != want || stats.Method != Walk {
		t.Errorf("auto in 100 bytes: %d, %+v, %v; want %d by the walk", got, stats, err, want)
	}
}

func TestPairsSwapWhereCheaper(t *testing.T) {
	s, draw := scattered(t, 500)
	few, many := draw(20, shape.Point), draw(5000, shape.Point)
	// The walk's cost is in its queries, and that of sqds in its build.
	for method, indexesMany := range map[Method]bool{Walk: true, SQDS: false} {
		for _, manyLook := range []bool{false, true} {
			objects, queries := many, few
			if manyLook {
				objects, queries = few, many
			}
			_, stats, err := s.Pairs(t.Context(), objects, queries, Options{Method: method})
			if swapped := strings.Contains(stats.Reason, "queries are indexed"); err != nil || swapped != (manyLook == indexesMany) {
				t.Errorf("%d objects and %d queries: %+v, %v", len(objects), len(queries), stats, err)
			}
		}
	}
}

func TestPairsPassThirtyTwoBits(t *testing.T) {
	s := must(NewScene(t.Context(), Polygon{{{0, 0}, {4, 0}, {0, 4}}}))
	const n int64 = 100_000
	crowd := slices.Repeat([]Shape{Point{1, 1}}, int(n))
	if got, _, err := s.Pairs(t.Context(), crowd, nil, Options{}); got != n*(n-1)/2 {
		t.Errorf("within one set: %d, %v", got, err)
	}
	if got, _, err := s.Pairs(t.Context(), crowd, crowd, Options{}); got != n*n {
		t.Errorf("between two: %d, %v", got, err)
	}
}

func TestPairsOfNothingAndOfStrays(t *testing.T) {
	s, draw := scattered(t, 50)
	some, none := draw(3, shape.Point), []Shape{}
	for _, method := range []Method{Auto, Walk, Arrangement, Cones, SQDS} {
		for _, sets := range [][2][]Shape{{nil, nil}, {none, some}, {some, none}, {none, none}, {{nil}, nil}} {
			if n, stats, err := s.Pairs(t.Context(), sets[0], sets[1], Options{Method: method}); n != 0 || err != nil || stats.Method == "" {
				t.Errorf("%s of %v: %d, %+v, %v", method, sets, n, stats, err)
			}
		}
		_, _, err := s.Pairs(t.Context(), some, []Shape{some[0], Point{1e9, 1e9}}, Options{Method: method})
		if e, ok := errors.AsType[*ShapeError](err); !ok || e.Index != 1 || !e.Query {
			t.Errorf("%s: error %v; want one about the second query", method, err)
		}
	}
}
