//go:build unix

package viscount

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/synth"
	"github.com/viscount-geo/viscount/internal/trial"
)

var ringFile = flag.String("ring", "", "a WKT polygon without holes for BenchmarkMethods, in place of a synthetic lake")

// BenchmarkMethods measures each method's build and queries in processor time, on one thread, and divides the
// forecasts by them. Methods are told to expect a million queries. One run of each is enough: use -benchtime 1x.
func BenchmarkMethods(b *testing.B) {
	s := benchScene(b)
	c := must(Options{Threads: 1, Queries: 1_000_000}.config())
	kinds := []string{shape.Point: "points", shape.Segment: "segments"}
	for _, n := range []int{1000, 10_000, 100_000, 1_000_000} {
		for kind := shape.Point; kind <= shape.Segment; kind++ {
			for i := range recipes {
				if r := &recipes[i]; kind <= r.objects {
					b.Run(fmt.Sprintf("%d/%s/%s", n, kinds[kind], r.name), func(b *testing.B) {
						objects := must(s.flattenAll(b.Context(), scatter(s, n, kind, 1), false, 1))
						for b.Loop() {
							measureMethod(b, s, r, objects, c)
						}
					})
				}
			}
		}
	}
}

func measureMethod(b *testing.B, s *Scene, r *recipe, objects *shape.Set, c method.Config) {
	ctx, buildForecast := b.Context(), s.walkBuildNanos(objects)
	if r != walkRecipe {
		cost := must(r.estimate(ctx, s.mesh, objects, shape.Point, c))
		if buildForecast = float64(cost.Build); !fits(cost, c) {
			b.Skipf("forecast to need %s", size(cost.Least))
		}
	}
	var ix *Index
	var err error
	build := trial.ProcessorNanos(func() { ix, err = s.newIndex(ctx, r, objects, c) })
	if _, short := errors.AsType[*MethodError](err); short {
		b.Skip(err)
	} else if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(ix.chosen.Bytes())/(1<<20), "MiB")
	b.ReportMetric(build/1e9, "build-s")
	b.ReportMetric(buildForecast/build, "build-forecast")
	for kind := shape.Point; kind <= min(r.queries, shape.Segment); kind++ {
		queries, name := scatter(s, 20_000, kind, 2), []string{shape.Point: "point", shape.Segment: "segment"}[kind]
		var forecast float64
		if r == walkRecipe {
			forecast = probeWalk(ctx, ix.chosen, objects.Kind(), s.probes(objects, queries, maxProbes))
		} else {
			forecast = float64(must(r.estimate(ctx, s.mesh, objects, kind, c)).Query)
		}
		each := trial.ProcessorNanos(func() { must(ix.CountAll(ctx, queries)) }) / float64(len(queries))
		b.ReportMetric(each/1e3, name+"-µs")
		b.ReportMetric(forecast/each, name+"-forecast")
	}
}

func benchScene(b *testing.B) *Scene {
	polygons := publicPolygons(synth.Lake(rand.New(rand.NewPCG(1, 1)), 3000, 0).Polygons)
	if *ringFile != "" {
		_, text, _ := strings.Cut(string(must(os.ReadFile(*ringFile))), "(")
		words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("(), \r\n", r) })
		var ring []Point
		for ; len(words) > 1; words = words[2:] {
			ring = append(ring, Point{must(strconv.ParseFloat(words[0], 64)), must(strconv.ParseFloat(words[1], 64))})
		}
		polygons = []Polygon{{ring}}
	}
	return must(NewScene(b.Context(), polygons...))
}

// scatter spreads n points or segments evenly over the scene. A segment is up to a fiftieth of the root of its area.
func scatter(s *Scene, n int, kind shape.Kind, seed uint64) (shapes []Shape) {
	rng, info := rand.New(rand.NewPCG(seed, 0)), s.Info()
	for len(shapes) < n {
		p := Point{info.Min.X + rng.Float64()*(info.Max.X-info.Min.X), info.Min.Y + rng.Float64()*(info.Max.Y-info.Min.Y)}
		var a Shape = p
		if kind == shape.Segment {
			length := rng.Float64() * math.Sqrt(info.Area) / 50
			sin, cos := math.Sincos(rng.Float64() * 2 * math.Pi)
			a = Path{p, {p.X + length*cos, p.Y + length*sin}}
		}
		if s.Check(a) == nil {
			shapes = append(shapes, a)
		}
	}
	return shapes
}
