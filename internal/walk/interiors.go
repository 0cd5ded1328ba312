package walk

import (
	"cmp"
	"context"
	"slices"

	"github.com/viscount-geo/viscount/internal/boxes"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// interiors finds the polygons that hold a point. It is a tree over their triangles, in which the middle one of a run
// keeps the box of that run.
type interiors []tile

type tile struct {
	corners   [3]exact.Point
	low, high exact.Point
	first     boxes.Slot // its object's first piece
}

// newInteriors takes the polygons in which a query may be out of reach of the rings. It returns nil if there is none.
func newInteriors(ctx context.Context, objects *shape.Set, first []boxes.Slot, reach float64) (interiors, error) {
	var tiles interiors
	var polygons mesh.Validator
	for i := range objects.Len() {
		if a := objects.At(i); sight.Deep(a, reach) {
			err := polygons.Triangulate(a, func(corners [3]exact.Point) {
				low, high := exact.Bounds(corners[:])
				tiles = append(tiles, tile{corners, low, high, first[i]})
			})
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return nil, err
			}
		}
	}
	tiles.arrange(ctx)
	return tiles, ctx.Err()
}

// arrange makes the tree, halving each run across its longer side.
func (in interiors) arrange(ctx context.Context) {
	if len(in) < 2 || ctx.Err() != nil {
		return
	}
	low, high := in[0].low, in[0].high
	for i := range in {
		low, high = exact.Bounds([]exact.Point{low, high, in[i].low, in[i].high})
	}
	wide := high.X-low.X > high.Y-low.Y
	slices.SortFunc(in, func(a, b tile) int {
		if wide {
			return cmp.Compare(a.low.X+a.high.X, b.low.X+b.high.X)
		}
		return cmp.Compare(a.low.Y+a.high.Y, b.low.Y+b.high.Y)
	})
	middle := len(in) / 2
	in[middle].low, in[middle].high = low, high
	in[:middle].arrange(ctx)
	in[middle+1:].arrange(ctx)
}

// around appends the first piece of each object that holds p, perhaps more than once.
func (in interiors) around(dst []boxes.Slot, p exact.Point) []boxes.Slot {
	for ; len(in) > 0; in = in[len(in)/2+1:] {
		t := &in[len(in)/2]
		if p.X < t.low.X || p.X > t.high.X || p.Y < t.low.Y || p.Y > t.high.Y {
			break
		}
		if a, b, c := t.corners[0], t.corners[1], t.corners[2]; exact.Orient(a, b, p) >= 0 &&
			exact.Orient(b, c, p) >= 0 && exact.Orient(c, a, p) >= 0 {
			dst = append(dst, t.first)
		}
		dst = in[:len(in)/2].around(dst, p)
	}
	return dst
}

func (in interiors) bytes() int64 { return method.SliceBytes[tile](cap(in)) }
