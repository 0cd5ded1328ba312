package viscount

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/parallel"
	"github.com/viscount-geo/viscount/internal/shape"
)

// Pairs counts the pairs of a query and an object that see each other. If queries is nil, it counts the unordered
// pairs of two different objects. The errors are those of [NewIndex], for queries too. No query is a [View].
//
// It indexes whichever set makes less work, a group at a time if that is quicker or if all would not fit in memory. So
// a named method need only cover the two sets one way round. The hints in o are not used.
func (s *Scene) Pairs(ctx context.Context, objects, queries []Shape, o Options) (int64, Stats, error) {
	c, err := o.config()
	if err != nil {
		return 0, Stats{}, err
	}
	looking := queries
	if looking == nil {
		looking = objects
	}
	if err := refuseViews(looking...); err != nil {
		return 0, Stats{}, err
	}
	var job pairing
	if job.indexed, err = s.flattenAll(ctx, objects, false, c.Threads); err != nil {
		return 0, Stats{}, err
	}
	if job.looking = job.indexed; queries != nil {
		if job.looking, err = s.flattenAll(ctx, queries, true, c.Threads); err != nil {
			return 0, Stats{}, err
		}
	}
	auto := o.Method == "" || o.Method == Auto
	var p plan
	if auto {
		p, err = s.choosePlan(ctx, job, c)
	} else {
		p, err = s.namedPlan(ctx, o.Method, job, c)
	}
	if err != nil {
		return 0, Stats{}, err
	}
	n, stats, err := s.countPairs(ctx, p, c)
	if _, short := errors.AsType[*MethodError](err); short && auto {
		reason := fmt.Sprintf("%s; %s did not fit in memory after all", p.reason, p.recipe.name)
		return s.countPairs(ctx, plan{bid: bid{recipe: walkRecipe}, pairing: job, size: job.indexed.Len(), reason: reason}, c)
	}
	return n, stats, err
}

// A pairing is the two sets of shapes, one way round. They are the same set for the pairs within one.
type pairing struct {
	indexed, looking *shape.Set
	swapped          bool // the caller's queries are indexed
}

func (j pairing) within() bool { return j.indexed == j.looking }

// collectAfter is the bytes of spent indexes that are worth a collection, so that they do not add to the next one's.
const collectAfter = 32 << 20

// countPairs builds, queries and frees one group after another (section 6.1 of the paper). If a group does not fit in
// memory, it goes on with smaller ones. Within one set, a group is queried only by itself and the groups after it.
func (s *Scene) countPairs(ctx context.Context, p plan, c method.Config) (int64, Stats, error) {
	r := *p.recipe
	if r.shared != nil {
		r.build = r.shared()
	}
	total, waiting := p.indexed.Len(), s.inSpatialOrder(p.looking)
	rank := sync.OnceValue(func() []int32 { return shuffled(total) }) // a group is a run of ranks
	var pairs, largest, garbage int64
	groups := 0
	for from := 0; from < total && len(waiting) > 0; {
		if garbage > collectAfter {
			runtime.GC()
			garbage = 0
		}
		to, ix, group := min(from+p.size, total), p.built, p.indexed
		if to-from < total {
			group = ranked(p.indexed, rank(), from, to)
		}
		if c.Queries = len(waiting); ix == nil {
			var err error
			ix, err = r.make(ctx, s, group, c)
			if _, short := errors.AsType[*MethodError](err); short && to-from > 1 {
				p.size, garbage = (to-from+1)/2, garbage+c.Memory
				continue
			} else if err != nil {
				return 0, Stats{}, err
			}
		}
		if p.within() {
			var members []int32
			members, waiting = partition(waiting, func(i int32) bool { return to == total || int(rank()[i]) < to })
			// Each member sees itself, and meets a pair from both ends.
			pairs += (sumCounts(ctx, ix, p.looking, members, c.Threads) - int64(len(members))) / 2
		}
		if pairs += sumCounts(ctx, ix, p.looking, waiting, c.Threads); ctx.Err() != nil {
			return 0, Stats{}, ctx.Err()
		}
		from, groups, largest, garbage = to, groups+1, max(largest, ix.Bytes()), garbage+ix.Bytes()
	}
	if p.swapped {
		p.reason += "; the queries are indexed"
	}
	if groups > 1 {
		p.reason += fmt.Sprintf("; %d groups", groups)
	}
	return pairs, Stats{r.name, p.reason, s.mesh.Bytes() + largest}, nil
}

// inSpatialOrder returns the positions of the shapes that are not empty.
func (s *Scene) inSpatialOrder(shapes *shape.Set) []int32 {
	empty := func(i int32) bool { return shapes.At(int(i)).Kind() == shape.Empty }
	return slices.DeleteFunc(spatialOrder(s.mesh, shapes.Len(), func(i int) exact.Point {
		if empty(int32(i)) {
			return s.mesh.Min
		}
		return shapes.At(i).First()
	}), empty)
}

// partition splits positions, keeping their order. The rest take over their memory.
func partition(positions []int32, take func(int32) bool) (taken, rest []int32) {
	rest = positions[:0]
	for _, i := range positions {
		if take(i) {
			taken = append(taken, i)
		} else {
			rest = append(rest, i)
		}
	}
	return taken, rest
}

// shuffled returns the numbers below n in a fixed random order. Groups drawn by it are alike in cost and in size.
func shuffled(n int) []int32 {
	numbers, rng := make([]int32, n), rand.New(rand.NewPCG(1, 1))
	for i := range numbers {
		k := rng.IntN(i + 1)
		numbers[i], numbers[k] = numbers[k], int32(i)
	}
	return numbers
}

// ranked returns the shapes whose ranks are at least from and less than to.
func ranked(shapes *shape.Set, rank []int32, from, to int) *shape.Set {
	group := shape.NewSet(to - from)
	for i, r := range rank {
		if from <= int(r) && int(r) < to {
			group.Add(shapes.At(i))
		}
	}
	return group
}

// sumCounts adds up the counts of the queries at these positions, in parallel. It stops short if ctx ends.
func sumCounts(ctx context.Context, ix method.Index, queries *shape.Set, positions []int32, threads int) int64 {
	type lane struct {
		cursor method.Cursor
		points [batchChunk]exact.Point
		counts [batchChunk]int
	}
	var total atomic.Int64
	lanes := make([]*lane, threads)
	_ = parallel.Chunks(ctx, threads, len(positions), batchChunk, func(thread, start, end int) {
		if lanes[thread] == nil {
			lanes[thread] = &lane{cursor: ix.NewCursor()}
		}
		l, run := lanes[thread], positions[start:end]
		if batcher, ok := l.cursor.(method.Batcher); ok && queries.Kind() == shape.Point {
			for k, i := range run {
				l.points[k] = queries.At(int(i)).First()
			}
			batcher.CountEach(l.counts[:len(run)], l.points[:len(run)])
		} else {
			for k, i := range run {
				l.counts[k], _ = l.cursor.Count(queries.At(int(i)))
			}
		}
		var sum int64
		for _, n := range l.counts[:len(run)] {
			sum += int64(n)
		}
		total.Add(sum)
	})
	return total.Load()
}
