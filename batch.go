package viscount

import (
	"context"
	"errors"
	"math/bits"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/parallel"
)

// batchChunk is the number of queries that a goroutine takes at a time.
const batchChunk = 32

// CountAll returns the count of each query, using all the index's threads. A query that leaves the scene gets -1. Any
// other fault in a query is a [*ShapeError].
func (ix *Index) CountAll(ctx context.Context, queries []Shape) ([]int, error) {
	return ix.countAll(ctx, queries, 0)
}

// CountUpTo is [Index.CountAll] with no count above most, which is at least 1. The walk stops soon after it has seen
// so many, so with 1 this is [Index.Any] for a batch.
func (ix *Index) CountUpTo(ctx context.Context, queries []Shape, most int) ([]int, error) {
	if most < 1 {
		return nil, errors.New("the greatest count must be at least 1")
	}
	return ix.countAll(ctx, queries, most)
}

// countAll stops each count at most, unless that is 0.
func (ix *Index) countAll(ctx context.Context, queries []Shape, most int) ([]int, error) {
	counts := make([]int, len(queries))
	order := spatialOrder(ix.scene.mesh, len(queries), func(i int) exact.Point { return firstVertex(queries[i]) })
	var first firstError
	err := ix.eachRun(ctx, order, func(w *worker, run []int32) {
		if most == 0 && w.countTogether(counts, queries, run) {
			return
		}
		for _, i := range run {
			var err error
			if counts[i], err = w.count(queries[i], most); err == nil {
				continue
			}
			if _, outside := errors.AsType[*OutsideError](err); outside {
				counts[i] = -1
			} else {
				first.offer(&ShapeError{int(i), true, err})
			}
		}
	})
	if err = first.or(err); err != nil {
		return nil, err
	}
	return counts, nil
}

// countTogether sets the counts at a run of positions, if the queries there are valid points and the method is quicker
// with several at once.
func (w *worker) countTogether(counts []int, queries []Shape, run []int32) bool {
	batcher, ok := w.chosen.(method.Batcher)
	if !ok {
		return false
	}
	for k, i := range run {
		p, ok := queries[i].(Point)
		if w.points[k] = p.exact(); !ok || !p.exact().InRange() {
			return false
		}
	}
	batcher.CountEach(w.counts[:len(run)], w.points[:len(run)])
	for k, i := range run {
		counts[i] = w.counts[k]
	}
	return true
}

// eachRun calls do for runs of the positions in order, in parallel.
func (ix *Index) eachRun(ctx context.Context, order []int32, do func(w *worker, run []int32)) error {
	workers := make([]*worker, ix.threads)
	err := parallel.Chunks(ctx, ix.threads, len(order), batchChunk, func(thread, start, end int) {
		if workers[thread] == nil {
			workers[thread] = ix.workers.Get().(*worker)
		}
		do(workers[thread], order[start:end])
	})
	for _, w := range workers {
		if w != nil {
			ix.workers.Put(w)
		}
	}
	return err
}

// firstVertex is some place on s, if one is at hand.
func firstVertex(s Shape) exact.Point {
	switch s := s.(type) {
	case Point:
		return s.exact()
	case View:
		return s.At.exact()
	case Path:
		if len(s) > 0 {
			return s[0].exact()
		}
	}
	return exact.Point{}
}

// spatialOrder sorts n places along a space-filling curve, roughly and in linear time. Queries that are near each other
// read the same memory.
func spatialOrder(m *mesh.Mesh, n int, at func(i int) exact.Point) []int32 {
	level := min(bits.Len(uint(n))/2, 9)
	side := float64(int(1) << level)
	scaleX, scaleY := side/(m.Max.X-m.Min.X), side/(m.Max.Y-m.Min.Y)
	cells, start := make([]int32, n), make([]int32, 1<<(2*level)+1)
	for i := range cells {
		p, mask := at(i), uint32(side)-1
		cells[i] = int32(mesh.Interleave(uint32((p.X-m.Min.X)*scaleX)&mask, uint32((p.Y-m.Min.Y)*scaleY)&mask))
		start[cells[i]+1]++
	}
	for c := 1; c < len(start); c++ {
		start[c] += start[c-1]
	}
	order := make([]int32, n)
	for i, c := range cells {
		order[start[c]] = int32(i)
		start[c]++
	}
	return order
}
