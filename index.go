package viscount

import (
	"cmp"
	"context"
	"iter"
	"sync"

	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
)

// An Index holds objects in a scene, and answers what a query sees of them.
type Index struct {
	scene   *Scene
	objects int
	threads int
	stats   Stats

	recipe *recipe
	chosen method.Index
	spare  method.Index // under Auto, the walk, for the queries that the chosen method does not cover; or nil

	workers sync.Pool // of *worker
}

// Stats describes how an index answers.
type Stats struct {
	Method Method // never Auto
	Reason string // why this method
	Bytes  int64  // all the memory that queries need, the scene's included
}

// NewIndex indexes objects, which it does not keep. The error is a [*ShapeError] for an object that is not valid or
// leaves the scene, or a [*MethodError] if a named method does not cover the job.
func NewIndex(ctx context.Context, s *Scene, objects []Shape, o Options) (*Index, error) {
	c, err := o.config()
	if err != nil {
		return nil, err
	}
	set, err := s.flattenAll(ctx, objects, false, c.Threads)
	if err != nil {
		return nil, err
	}
	if o.Method == "" || o.Method == Auto {
		return s.chooseIndex(ctx, set, o.Sample, c)
	}
	r, err := recipeFor(o.Method)
	if err != nil {
		return nil, err
	}
	return s.newIndex(ctx, r, set, c)
}

func (s *Scene) newIndex(ctx context.Context, r *recipe, objects *shape.Set, c method.Config) (*Index, error) {
	if err := cmp.Or(r.coversLimits(c.Range > 0, "a range"), r.covers(s, objects.Kind(), shape.Empty)); err != nil {
		return nil, err
	}
	chosen, err := r.make(ctx, s, objects, c)
	if err != nil {
		return nil, err
	}
	ix := &Index{scene: s, objects: objects.Len(), threads: c.Threads, recipe: r, chosen: chosen}
	ix.stats = Stats{r.name, "it was asked for", s.mesh.Bytes() + chosen.Bytes()}
	ix.workers.New = func() any { return ix.newWorker() }
	return ix, nil
}

// Stats describes the index.
func (ix *Index) Stats() Stats { return ix.stats }

// Count returns the number of objects that q sees. Once warm, it allocates nothing, except to settle a near tie
// with a range or a field of view where a shape has edges.
func (ix *Index) Count(q Shape) (int, error) {
	w := ix.workers.Get().(*worker)
	defer ix.workers.Put(w)
	return w.count(q, 0)
}

// Any reports whether q sees an object. The walk stops soon after it meets one.
func (ix *Index) Any(q Shape) (bool, error) {
	w := ix.workers.Get().(*worker)
	defer ix.workers.Put(w)
	n, err := w.count(q, 1)
	return n > 0, err
}

// List returns the positions of the objects that q sees, in ascending order.
func (ix *Index) List(q Shape) (iter.Seq[int], error) {
	w := ix.workers.Get().(*worker)
	defer ix.workers.Put(w)
	seen, err := w.list(q)
	if err != nil {
		return nil, err
	}
	return func(yield func(int) bool) {
		for _, i := range seen {
			if !yield(int(i)) {
				return
			}
		}
	}, nil
}
