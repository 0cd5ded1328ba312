package viscount

import (
	"math/bits"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/walk"
)

// A worker is what one goroutine needs to answer queries.
type worker struct {
	*checker
	ix            *Index
	chosen, spare method.Cursor
	seen          []int32
	bitmap        []uint64
	points        [batchChunk]exact.Point
	counts        [batchChunk]int
}

func (ix *Index) newWorker() *worker {
	w := &worker{checker: newChecker(ix.scene.mesh), ix: ix, chosen: ix.chosen.NewCursor()}
	if ix.spare != nil {
		w.spare = ix.spare.NewCursor()
	}
	return w
}

// prepare returns q flat and the cursor for it, which is nil if q is empty or there is an error. The cursor has still
// to check that the edges of q are in the scene.
func (w *worker) prepare(q Shape) (shape.Shape, method.Cursor, error) {
	flat, err := w.valid(q)
	if err != nil {
		return flat, nil, err
	}
	if isView(q) {
		cursor, err := w.facing(fieldOf(q))
		return flat, cursor, err
	}
	cursor, err := w.cursorFor(flat)
	return flat, cursor, err
}

// facing returns the walk's cursor, with a field of view for its next query.
func (w *worker) facing(field exact.Field) (method.Cursor, error) {
	for _, cursor := range [2]method.Cursor{w.chosen, w.spare} {
		if walker, ok := cursor.(*walk.Cursor); ok {
			walker.Face(field)
			return walker, nil
		}
	}
	return nil, w.ix.recipe.coversLimits(true, "a field of view")
}

func (w *worker) cursorFor(q shape.Shape) (method.Cursor, error) {
	kind, cursor := q.Kind(), w.chosen
	if kind == shape.Empty {
		return nil, nil
	}
	if kind > w.ix.recipe.queries {
		if cursor = w.spare; cursor == nil {
			return nil, w.ix.recipe.covers(w.ix.scene, shape.Empty, kind)
		}
	}
	if kind > shape.Segment {
		if _, covers := w.ix.scene.mesh.CoversGap(q); covers {
			return nil, w.inside(q)
		}
	}
	return cursor, nil
}

// count stops at most, unless that is 0.
func (w *worker) count(q Shape, most int) (int, error) {
	flat, cursor, err := w.prepare(q)
	if cursor == nil {
		return 0, err
	}
	n, inside := countUpTo(cursor, flat, most)
	if !inside {
		return 0, w.inside(flat)
	}
	return n, nil
}

func countUpTo(cursor method.Cursor, q shape.Shape, most int) (n int, inside bool) {
	if most == 0 {
		return cursor.Count(q)
	}
	if walker, ok := cursor.(*walk.Cursor); ok {
		return walker.CountUpTo(q, most)
	}
	n, inside = cursor.Count(q)
	return min(n, most), inside
}

// list returns what q sees in ascending order, in new memory.
func (w *worker) list(q Shape) ([]int32, error) {
	flat, cursor, err := w.prepare(q)
	if cursor == nil {
		return nil, err
	}
	lister, ok := cursor.(method.Lister)
	if !ok {
		if lister, ok = w.spare.(method.Lister); !ok {
			return nil, &MethodError{w.ix.recipe.name, "only counts, and cannot list", Walk}
		}
	}
	var inside bool
	if w.seen, inside = lister.List(w.seen[:0], flat); !inside {
		return nil, w.inside(flat)
	}
	return w.sorted(w.seen), nil
}

// sorted returns a sorted copy of distinct positions. A long list goes through a bitmap, in linear time.
func (w *worker) sorted(positions []int32) []int32 {
	words := (w.ix.objects + 63) / 64
	sorted := slices.Clone(positions)
	if len(positions) < words/16 {
		slices.Sort(sorted)
		return sorted
	}
	if w.bitmap == nil {
		w.bitmap = make([]uint64, words)
	}
	for _, i := range positions {
		w.bitmap[i/64] |= 1 << (i % 64)
	}
	sorted = sorted[:0]
	for i, word := range w.bitmap {
		for w.bitmap[i] = 0; word != 0; word &= word - 1 {
			sorted = append(sorted, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return sorted
}
