package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/viscount-geo/viscount"
)

// A result is one timed run.
type result struct {
	build  time.Duration
	micros float64 // for one query
	counts []int
	stats  viscount.Stats
}

// median returns the run whose queries took the middle time.
func (b *bench) median(run func() (result, error)) (result, error) {
	results := make([]result, b.runs)
	for i := range results {
		var err error
		if results[i], err = run(); err != nil {
			return result{}, err
		}
	}
	slices.SortFunc(results, func(r, s result) int { return cmp.Compare(r.micros, s.micros) })
	return results[len(results)/2], nil
}

// measure times a new scene, a new index and one pass over the queries, and checks the counts.
func (b *bench) measure(ctx context.Context, p place, objects, queries []viscount.Shape, threads int) (result, error) {
	r, err := b.median(func() (r result, err error) {
		start := time.Now()
		scene, err := viscount.NewScene(ctx, p.parts...)
		if err != nil {
			return r, err
		}
		o := viscount.Options{Method: b.method, Threads: threads, Queries: len(queries), Sample: queries}
		index, err := viscount.NewIndex(ctx, scene, objects, o)
		if err != nil {
			return r, err
		}
		r.build, r.stats = time.Since(start), index.Stats()
		runtime.GC()
		start = time.Now()
		r.counts, err = index.CountAll(ctx, queries)
		r.micros = time.Since(start).Seconds() * 1e6 / float64(len(queries))
		return r, err
	})
	if err != nil {
		return r, err
	}
	return r, p.check(objects, queries[0], r.counts[0])
}

// check compares a count with a test of each object, which uses no index.
func (p place) check(objects []viscount.Shape, q viscount.Shape, count int) error {
	want := 0
	for _, a := range objects {
		sees, err := p.Sees(q, a)
		if err != nil {
			return err
		}
		if sees {
			want++
		}
	}
	if count != want {
		return fmt.Errorf("%s: %v sees %d of %d objects, but the index counts %d", p.name, q, want, len(objects), count)
	}
	return nil
}
