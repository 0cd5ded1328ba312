package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/draw"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/parallel"
)

const (
	maxCells   = 100_000_000 // at 8 bytes each
	leastCells = 40_000      // in the scene, if --cell is not given
)

// grid covers a box with cells whose edges lie on multiples of their size, so that the grids of two runs line up. The
// unit is a step of the box in the units of cell, which is 0 to have it chosen.
func (w *world) grid(b draw.Box, unit draw.Unit, cell float64) (draw.Grid, error) {
	width, height := (b.Max.X-b.Min.X)*unit.X, (b.Max.Y-b.Min.Y)*unit.Y
	if cell == 0 {
		area := w.Info().Area
		if w.frame.inDegrees() {
			area *= unit.X * unit.Y
		}
		cell = draw.RoundDown(max(math.Sqrt(min(area, width*height)/leastCells), max(width, height)/draw.DefaultWidth))
		cell = max(cell, math.SmallestNonzeroFloat64)
	}
	dx, dy := cell/unit.X, cell/unit.Y
	left, top := math.Floor(b.Min.X/dx), math.Ceil(b.Max.Y/dy)
	columns, rows := max(1, math.Ceil(b.Max.X/dx)-left), max(1, top-math.Floor(b.Min.Y/dy))
	if !(columns*rows <= maxCells) {
		return draw.Grid{}, fmt.Errorf("cells of %g make a grid of more than %s, which is too large; "+
			"give a larger --cell or a smaller --window", cell, counted(maxCells, "cell"))
	}
	return draw.Grid{Corner: viscount.Point{X: left * dx, Y: top * dy}, DX: dx, DY: dy, Columns: int(columns), Rows: int(rows)}, nil
}

// centres is the centres of the cells from first to end, a step apart, in the frame. One that has no place there is nil.
func centres(g draw.Grid, convert conversion, first, end, step int) (places []viscount.Shape) {
	for i := first; i < end; i += step {
		var place viscount.Shape
		if centre := g.Centre(i); exact.Point(centre).InRange() {
			place, _ = convert.shape(centre)
		}
		places = append(places, place)
	}
	return places
}

// A gauge finds a value for each place, or NaN for one outside the scene.
type gauge func(places []viscount.Shape, values []float64) error

// sweep reads a gauge at each cell of the heat's grid, which convert brings into the frame.
func (w *world) sweep(heat *draw.Heat, convert conversion, read gauge) error {
	n := heat.Columns * heat.Rows
	w.verbosef("grid: %d by %d cells of %g by %g", heat.Columns, heat.Rows, heat.DX, heat.DY)
	heat.Values = make([]float64, n)
	p := w.progress("mapping", n)
	batch := min(batchShapes, 2048*w.threads)
	for first := 0; first < n; first += batch {
		start, values := time.Now(), heat.Values[first:min(first+batch, n)]
		if err := read(centres(heat.Grid, convert, first, first+len(values), 1), values); err != nil {
			return err
		}
		w.figures.Query.since(start)
		p.add(len(values))
	}
	if !slices.ContainsFunc(heat.Values, func(v float64) bool { return v >= 0 }) {
		return errors.New("no cell has its centre in the scene; give a smaller --cell")
	}
	return nil
}

// mapCounts finds how many objects are seen from each cell.
func (w *world) mapCounts(ctx context.Context, g draw.Grid, convert conversion, objects *layer) (*draw.Heat, error) {
	n := g.Columns * g.Rows
	step := n/batchShapes | 1
	sample := slices.DeleteFunc(centres(g, convert, 0, n, step), func(s viscount.Shape) bool {
		return s == nil || w.Check(s) != nil
	})
	ix, err := w.index(ctx, objects, len(sample)*step, sample)
	if err != nil {
		return nil, err
	}
	heat := &draw.Heat{Grid: g, Name: "count", Whole: true}
	return heat, w.sweep(heat, convert, func(places []viscount.Shape, values []float64) error {
		counts, err := ix.CountAll(ctx, places)
		for i, n := range counts {
			if values[i] = float64(n); n < 0 || places[i] == nil {
				values[i] = math.NaN()
			}
		}
		return err
	})
}

// mapAreas finds the area, in the frame, that is seen from each cell.
func (w *world) mapAreas(ctx context.Context, g draw.Grid, convert conversion) (*draw.Heat, error) {
	heat := &draw.Heat{Grid: g, Name: "area"}
	return heat, w.sweep(heat, convert, func(places []viscount.Shape, values []float64) error {
		return parallel.Chunks(ctx, w.threads, len(places), 16, func(_, start, end int) {
			for i := start; i < end; i++ {
				values[i] = math.NaN()
				if p, ok := places[i].(viscount.Point); ok { // and in range, so it can fail only by being outside
					if area, err := w.VisibleArea(p, float64(w.reach)); err == nil {
						values[i] = area
					}
				}
			}
		})
	})
}
