package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/viscount-geo/viscount"
)

// stride is the longest segment, as a share of the square root of the scene's area.
const stride = 0.02

// segments times segments, as queries and as objects, against points.
func (b *bench) segments(ctx context.Context) (ratios []float64, err error) {
	places, err := b.places(ctx)
	if err != nil {
		return nil, err
	}
	heading("Scene", "Objects", "Points from a point, µs", "From a segment", "Segments from a point", "From a segment")
	for _, p := range places {
		for _, m := range b.objects {
			var micros []float64
			for _, objectLength := range []float64{0, stride} {
				objects := slices.Collect(p.scatter(b.seed, m, objectLength))
				for _, queryLength := range []float64{0, stride} {
					r, err := b.measure(ctx, p, objects, slices.Collect(p.scatter(b.seed+1, b.queries, queryLength)), 1)
					if err != nil {
						return nil, err
					}
					micros = append(micros, r.micros)
				}
			}
			fmt.Printf("| %s | %d | %.1f |", p.name, m, micros[0])
			for _, cost := range micros[1:] {
				fmt.Printf(" %.1f× |", cost/micros[0])
			}
			fmt.Println()
			ratios = append(ratios, slices.Max(micros)/micros[0])
		}
	}
	return ratios, nil
}

// ties times objects and queries on a grid against as many scattered ones. The synthetic floor plan has its corners on
// the same grid, so most sightlines past a corner have objects on them.
func (b *bench) ties(ctx context.Context) (ratios []float64, err error) {
	places, err := b.places(ctx)
	if err != nil {
		return nil, err
	}
	if len(b.files) == 0 {
		places = places[:1]
	}
	heading("Scene", "Points", "Scattered, µs", "On a grid, µs", "Ratio")
	for _, p := range places {
		for _, m := range b.objects {
			objects, queries := p.grid(m), make([]viscount.Shape, b.queries)
			if len(objects) == 0 {
				return nil, fmt.Errorf("%s: no point of the grid is in the scene", p.name)
			}
			rng := rand.New(rand.NewPCG(b.seed, 0))
			for i := range queries {
				queries[i] = objects[rng.IntN(len(objects))]
			}
			tied, err1 := b.measure(ctx, p, objects, queries, 1)
			free, err2 := b.measure(ctx, p,
				slices.Collect(p.scatter(b.seed, len(objects), 0)), slices.Collect(p.scatter(b.seed+1, b.queries, 0)), 1)
			if err := errors.Join(err1, err2); err != nil {
				return nil, err
			}
			ratios = append(ratios, tied.micros/free.micros)
			fmt.Printf("| %s | %d | %.1f | %.1f | %.1f× |\n", p.name, len(objects), free.micros, tied.micros, tied.micros/free.micros)
		}
	}
	return ratios, nil
}

// threads times twenty times the queries on all cores against one.
func (b *bench) threads(ctx context.Context) (ratios []float64, err error) {
	places, err := b.places(ctx)
	if err != nil {
		return nil, err
	}
	cores := runtime.GOMAXPROCS(0)
	heading("Scene", "Points", "One thread, µs", fmt.Sprintf("%d threads, µs", cores), "Speed-up")
	for _, p := range places {
		queries := slices.Collect(p.scatter(b.seed+1, 20*b.queries, 0))
		for _, m := range b.objects {
			objects := slices.Collect(p.scatter(b.seed, m, 0))
			one, err1 := b.measure(ctx, p, objects, queries, 1)
			all, err2 := b.measure(ctx, p, objects, queries, cores)
			if err := errors.Join(err1, err2); err != nil {
				return nil, err
			}
			if !slices.Equal(one.counts, all.counts) {
				return nil, fmt.Errorf("%s: the counts depend on the threads", p.name)
			}
			ratios = append(ratios, one.micros/all.micros)
			fmt.Printf("| %s | %d | %.1f | %.1f | %.2f× |\n", p.name, m, one.micros, all.micros, one.micros/all.micros)
		}
	}
	return ratios, nil
}
