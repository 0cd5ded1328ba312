package sqds

import (
	"context"
	"math"
	"sync/atomic"
	"unsafe"

	"github.com/viscount-geo/viscount/internal/geodesic"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/parallel"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// An Index is the segment query data structure. It is immutable.
type Index struct {
	d       *geodesic.Decomposition
	objects int // those that are not empty
	boundary
	sheaves    []sheaf // triangle by triangle
	sheafStart []int32
	crowds     []*crowd // for each triangle, or nil; nil if there are none
	crowdBytes int64
}

// A Scene is the preprocessing that does not depend on the objects. Any number of builds may share it.
type Scene struct {
	d   *geodesic.Decomposition
	all *sight.Map
}

// Prepare preprocesses the simple scene m in at most memory bytes.
func Prepare(ctx context.Context, m *mesh.Mesh, memory int64) (*Scene, error) {
	d, err := geodesic.New(ctx, m, nil, memory)
	if err != nil {
		return nil, err
	}
	if need := d.Bytes() + geodesic.GlassesBytes(m); need > memory { // which is more than the map takes
		return nil, &method.MemoryError{Need: need}
	}
	return &Scene{d, sight.NewMap(m, nil, nil)}, nil
}

// Bytes is the memory that s holds, beyond the mesh.
func (s *Scene) Bytes() int64 { return s.d.Bytes() + s.all.Bytes() }

// Build returns the structure for connected objects in the simple scene m.
func Build(ctx context.Context, m *mesh.Mesh, objects *shape.Set, c method.Config) (*Index, error) {
	s, err := Prepare(ctx, m, c.Memory)
	if err != nil {
		return nil, err
	}
	return s.Build(ctx, objects, c)
}

// Build returns the structure for connected objects in s. The cap on memory includes s.Bytes().
func (s *Scene) Build(ctx context.Context, objects *shape.Set, c method.Config) (*Index, error) {
	return s.build(ctx, objects, c.Memory, policy{threads: max(c.Threads, 1), queries: c.Queries, fewPencils: fewPencils})
}

func (s *Scene) build(ctx context.Context, objects *shape.Set, memory int64, p policy) (*Index, error) {
	ix := &Index{d: s.d}
	for i := range objects.Len() {
		if objects.At(i).Kind() != shape.Empty {
			ix.objects++
		}
	}
	windows, err := s.allWindows(ctx, objects, memory, p.threads)
	if err != nil {
		return nil, err
	}
	if ix.boundary, err = newBoundary(ctx, s.d.Mesh.Points, windows, p.threads); err != nil {
		return nil, err
	}
	if err := ix.addSheaves(ctx, ix.Bytes()+s.all.Bytes(), memory); err != nil {
		return nil, err
	}
	if err := ix.addCrowds(ctx, memory-ix.Bytes()-s.all.Bytes(), p); err != nil {
		return nil, err
	}
	return ix, nil
}

// Bytes is the memory that queries need, beyond the mesh.
func (ix *Index) Bytes() int64 {
	_, kept := boundaryBytes(len(ix.points), len(ix.windows))
	return ix.d.Bytes() + windowBytes*int64(cap(ix.windows)) + kept + ix.crowdBytes +
		int64(unsafe.Sizeof(sheaf{}))*int64(len(ix.sheaves)) + 4*int64(cap(ix.sheafStart))
}

const (
	windowBytes = int64(unsafe.Sizeof(window{}))
	// maxWindows keeps twice the number of windows, and so every reach, within an int32.
	maxWindows = math.MaxInt32 / 2
)

// allWindows finds the windows of all objects, if a boundary made of them fits in memory.
//
// It makes room for a little more than a sample suggests. Should that be too little, it has at least counted them, and
// starts again; so no second copy is ever held.
func (s *Scene) allWindows(ctx context.Context, objects *shape.Set, memory int64, threads int) ([]window, error) {
	m, perThread := s.d.Mesh, geodesic.GlassesBytes(s.d.Mesh)
	scratch := max(perThread, min(memory/16, 64*perThread))
	need := func(windows int) int64 {
		building, _ := boundaryBytes(len(m.Points), windows)
		return s.Bytes() + windowBytes*int64(windows) + max(scratch, building)
	}
	// The most windows that fit.
	limit, over := -1, maxWindows+1
	for limit+1 < over {
		if mid := limit + (over-limit)/2; need(mid) <= memory {
			limit = mid
		} else {
			over = mid
		}
	}
	if limit < 0 {
		return nil, &method.MemoryError{Need: s.Bytes() + perThread}
	}
	crew := make([]*surveyor, min(int64(threads), scratch/perThread))
	sampled := min(objects.Len(), max(objects.Len()/32, 64), 4096)
	found, err := s.collect(ctx, crew, objects, sampled, nil, limit)
	if found <= limit && err == nil {
		room := found
		if sampled < objects.Len() {
			room = int(min(float64(found)/float64(sampled)*float64(objects.Len())*(1+3/math.Sqrt(float64(sampled))),
				float64(limit)))
		}
		for {
			windows := make([]window, room)
			if found, err = s.collect(ctx, crew, objects, objects.Len(), windows, limit); found <= room && err == nil {
				return windows[:found], nil
			}
			if found > limit || err != nil {
				break
			}
			room = found
		}
	}
	if err != nil {
		return nil, err
	}
	return nil, &method.MemoryError{Need: max(need(limit+1), memory+1)}
}

// collect counts the windows of so many objects, evenly spread, and writes them to dst while there is room. It gives up
// once they are more than limit.
func (s *Scene) collect(
	ctx context.Context, crew []*surveyor, objects *shape.Set, count int, dst []window, limit int,
) (found int, err error) {
	var total atomic.Int64
	err = parallel.Each(ctx, len(crew), count, func(worker, i int) {
		if total.Load() > int64(limit) {
			return
		}
		if crew[worker] == nil {
			crew[worker] = newSurveyor(s.d.Mesh, s.all)
		}
		windows := crew[worker].survey(objects.At(int(int64(i) * int64(objects.Len()) / int64(count))))
		if end := total.Add(int64(len(windows))); end <= int64(len(dst)) {
			copy(dst[end-int64(len(windows)):], windows)
		}
	})
	return int(min(total.Load(), int64(limit)+1)), err
}
