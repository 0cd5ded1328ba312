package arrangement

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/cutting"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

const ample = 1 << 30

func mustBuild(t testing.TB, m *mesh.Mesh, objects *shape.Set, c method.Config, leaf int) *Index {
	t.Helper()
	ix, err := build(t.Context(), m, objects, c, leaf)
	if err != nil || ix.Bytes() > c.Memory {
		t.Fatalf("building in %d bytes: %v", c.Memory, err)
	}
	return ix
}

func TestEveryBudgetAgreesWithBrute(t *testing.T) {
	for _, extra := range []int64{0, 30 << 10, ample} {
		t.Run(fmt.Sprint("least+", extra), func(t *testing.T) {
			spec := trial.Spec{Simple: true, ObjectKind: shape.Connected, QueryKind: shape.Point, Scenes: 24}
			trial.Index(t, spec, func(polygons [][][]exact.Point, objects *shape.Set) (method.Index, error) {
				m := trial.Mesh(t, polygons)
				return trial.Least(extra, func(memory int64) (method.Index, error) {
					return build(t.Context(), m, objects, method.Config{Memory: memory, Threads: 2}, 2)
				})
			})
		})
	}
}

// Scene vertices, the objects' own vertices and lattice points are where windows end and cross.
func TestQueriesOnTheArrangementCountAsTheyList(t *testing.T) {
	trial.Scenes(t, 16, true, func(t *testing.T, c trial.Case) {
		m, objects := trial.Mesh(t, c.Polygons), c.Inside.Set(60, shape.Segment)
		cursor := mustBuild(t, m, objects, method.Config{Memory: ample, Threads: 3}, 3).NewCursor().(method.Lister)
		queries := slices.Clone(m.Points)
		for i := range objects.Len() {
			queries = append(queries, objects.At(i).First(), c.Inside.Point().First())
		}
		counts := make([]int, len(queries))
		cursor.(method.Batcher).CountEach(counts, queries)
		for i, p := range queries {
			q := shape.Of(p)
			list, _ := cursor.List(nil, q)
			if n, _ := cursor.Count(q); n != len(list) || counts[i] != n {
				t.Fatalf("%v counts %d alone and %d with others, and lists %d", p, n, counts[i], len(list))
			}
			if slices.Sort(list); i < len(m.Points) && i%4 == 0 && !slices.Equal(list, c.Brute.List(q, objects)) {
				t.Fatalf("vertex %v lists %v, want %v", p, list, c.Brute.List(q, objects))
			}
		}
	})
}

func TestWorkIsLogarithmicWhereBoxesFail(t *testing.T) {
	const leaf = 16
	for _, n := range []int{128, 1024, 8192} {
		w := trial.Keyhole(t, n)
		c := mustBuild(t, w.Mesh, w.Objects, method.Config{Memory: ample, Threads: 2}, leaf).NewCursor().(*cursor)
		checkWork(t, c, w, leaf)
	}
}

func TestWorkIsLogarithmicOnALake(t *testing.T) {
	const leaf = 32
	for _, n := range []int{100, 1000} {
		w := trial.Lake(t, rand.New(rand.NewPCG(1, 0)), 60, n)
		c := mustBuild(t, w.Mesh, w.Objects, method.Config{Memory: ample, Threads: 2}, leaf).NewCursor().(*cursor)
		checkWork(t, c, w, leaf)
	}
}

func checkWork(t *testing.T, c *cursor, w trial.Workload, leaf int64) {
	t.Helper()
	for _, q := range w.Queries {
		var together [1]int
		c.CountEach(together[:], []exact.Point{q.First()})
		c.work = cutting.Work{}
		n, _ := c.Count(q)
		list, _ := c.List(nil, q)
		if m := w.Objects.Len(); n != len(list) || n != together[0] ||
			float64(c.work.Cells) > 3*math.Log2(float64(m)) || c.work.Tests > leaf {
			t.Fatalf("%d objects: %v counts %d and lists %d, with work %+v", m, q.First(), n, len(list), c.work)
		}
	}
}

func TestEstimateIsNearTheLeastMemory(t *testing.T) {
	trial.Forecast(t, trial.Lake(t, rand.New(rand.NewPCG(1, 0)), 300, 1000), Estimate, Build)
}

func TestIndexDoesNotDependOnThreads(t *testing.T) {
	w := trial.Lake(t, rand.New(rand.NewPCG(1, 0)), 100, 1000)
	var work [2]cutting.Work
	var bytes [2]int64
	for i, threads := range []int{1, 5} {
		c := mustBuild(t, w.Mesh, w.Objects, method.Config{Memory: 8 << 20, Threads: threads}, 32).NewCursor().(*cursor)
		for _, q := range w.Queries {
			c.Count(q)
		}
		work[i], bytes[i] = c.work, c.Bytes()
	}
	if work[0] != work[1] || bytes[0] != bytes[1] {
		t.Errorf("work %+v and bytes %v", work, bytes)
	}
}

func TestBuildAllocatesWithinTheCap(t *testing.T) {
	w := trial.Lake(t, rand.New(rand.NewPCG(1, 0)), 200, 2000)
	for _, memory := range []int64{1 << 20, 16 << 20, 48 << 20} {
		trial.WithinCap(t, memory, func() (method.Index, error) {
			return build(t.Context(), w.Mesh, w.Objects, method.Config{Memory: memory, Threads: 2}, 64)
		})
	}
}

func TestWarmQueriesAllocateNothing(t *testing.T) {
	w := trial.Lake(t, rand.New(rand.NewPCG(1, 0)), 100, 500)
	trial.Warm(t, w, mustBuild(t, w.Mesh, w.Objects, method.Config{Memory: ample}, 32))
}

func TestBuildStopsWhenCancelled(t *testing.T) { trial.Cancel(t, Build) }
