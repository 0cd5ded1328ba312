package viscount

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync/atomic"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/parallel"
	"github.com/viscount-geo/viscount/internal/shape"
)

// Pairs counts the pairs of a query and an object that see each other. If queries is nil, it counts the unordered
// pairs of two different objects. The errors are those of [NewIndex], for queries too.
//
// It indexes whichever set makes less work, a group at a time if that is quicker or if all would not fit in memory. So
// a named method need only cover the two sets one way round. The hints in o are not used.
func (s *Scene) Pairs(ctx context.Context, objects, queries []Shape, o Options) (int64, Stats, error) {
	c, err := o.config()
	if err != nil {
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
// memory, it goes on with smaller ones.
//
// Within one set, a group is queried only by itself and the groups after it. Everything is counted twice over, because
// the pairs inside a group are met from both ends.
func (s *Scene) countPairs(ctx context.Context, p plan, c method.Config) (int64, Stats, error) {
	r := *p.recipe
	if r.shared != nil {
		r.build = r.shared()
	}
	total := p.indexed.Len()
	var rank []int32 // of each indexed shape, once there are groups; a group is a run of ranks
	order := spatialOrder(s.mesh, p.looking.Len(), func(i int) exact.Point {
		if q := p.looking.At(i); q.Kind() != shape.Empty {
			return q.First()
		}
		return s.mesh.Min
	})
	var twice, largest, garbage int64
	groups := 0
	for from := 0; from < total && len(order) > 0; {
		if garbage > collectAfter {
			runtime.GC()
			garbage = 0
		}
		to := min(from+p.size, total)
		if c.Queries = len(order); p.within() {
			c.Queries -= from
		}
		ix, group := p.built, p.indexed
		if to-from < total {
			if rank == nil {
				rank = shuffled(total)
			}
			group = ranked(p.indexed, rank, from, to)
		}
		if ix == nil {
			var err error
			ix, err = r.make(ctx, s, group, c)
			if _, short := errors.AsType[*MethodError](err); short && to-from > 1 {
				p.size, garbage = (to-from+1)/2, garbage+c.Memory
				continue
			} else if err != nil {
				return 0, Stats{}, err
			}
		}
		sum, err := sumCounts(ctx, ix, order, c.Threads, func(cursor method.Cursor, i int32) int64 {
			q := p.looking.At(int(i))
			if q.Kind() == shape.Empty || p.within() && rank != nil && int(rank[i]) < from {
				return 0
			}
			n, _ := cursor.Count(q)
			if p.within() && (rank == nil || int(rank[i]) < to) {
				return int64(n) - 1
			}
			return 2 * int64(n)
		})
		if err != nil {
			return 0, Stats{}, err
		}
		twice, largest, garbage = twice+sum, max(largest, ix.Bytes()), garbage+ix.Bytes()
		from, groups = to, groups+1
	}
	if p.swapped {
		p.reason += "; the queries are indexed"
	}
	if groups > 1 {
		p.reason += fmt.Sprintf("; %d groups", groups)
	}
	return twice / 2, Stats{r.name, p.reason, s.mesh.Bytes() + largest}, ctx.Err()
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

// sumCounts adds up count over the positions in order, in parallel, with a cursor of ix for each goroutine.
func sumCounts(
	ctx context.Context, ix method.Index, order []int32, threads int, count func(method.Cursor, int32) int64,
) (int64, error) {
	var total atomic.Int64
	cursors := make([]method.Cursor, threads)
	err := parallel.Chunks(ctx, threads, len(order), batchChunk, func(thread, start, end int) {
		if cursors[thread] == nil {
			cursors[thread] = ix.NewCursor()
		}
		var sum int64
		for _, i := range order[start:end] {
			sum += count(cursors[thread], i)
		}
		total.Add(sum)
	})
	return total.Load(), err
}
