package cli

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/internal/draw"
	"github.com/viscount-geo/viscount/internal/synth"
)

const (
	demoFish      = 2000
	demoStations  = 6
	demoTransects = 2
	demoWidth     = 1280
	demoCell      = 4
)

func demoCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "demo",
		Short: "Count the fish seen from a few places in a built-in lake",
		Long: `Count the fish seen from a few stations and transects in a synthetic lake with islands.
It needs no files, and prints what count would. With -o FILE.png or FILE.svg, it also draws the lake.`,
		Example: `  viscount demo
  viscount demo -o lake.png`,
	}, takesThreads|takesStats|takesPicture|takesTable, runDemo)
}

// demoWorld is the built-in example, which is the same on every machine.
func (j *job) demoWorld(ctx context.Context) (w *world, objects, queries *layer, err error) {
	rng := rand.New(rand.NewPCG(954, 2))
	if w, err = j.newWorld(ctx, fromRings(synth.Lake(rng, 600, 10).Polygons)...); err != nil {
		return nil, nil, nil, err
	}
	between := func(low, high float64) float64 { return math.Round(10*(low+float64(rng.Float64()*(high-low)))) / 10 }
	anywhere := func() viscount.Point {
		b := w.frame.bounds
		return viscount.Point{X: between(b.min.X, b.max.X), Y: between(b.min.Y, b.max.Y)}
	}
	fill := func(l *layer, name string, n int, next func() viscount.Shape) {
		for i := 1; i <= n; {
			if s := next(); w.Check(s) == nil {
				l.shapes = append(l.shapes, s)
				l.addID(name + "-" + strconv.Itoa(i))
				i++
			}
		}
	}
	objects, queries = &layer{file: "demo", noun: "object"}, &layer{file: "demo", noun: "query"}
	fill(objects, "fish", demoFish, func() viscount.Shape { return anywhere() })
	fill(queries, "station", demoStations, func() viscount.Shape { return anywhere() })
	fill(queries, "transect", demoTransects, func() viscount.Shape { return viscount.Path{anywhere(), anywhere()} })
	queries.shapes[0] = viscount.Point{X: -10, Y: -150} // near the islands, whose shadows the picture shows
	for _, s := range queries.shapes {
		queries.given = append(queries.given, geofile.Feature{Shape: s})
	}
	return w, objects, queries, nil
}

func runDemo(ctx context.Context, j *job) error {
	w, objects, queries, err := j.demoWorld(ctx)
	if err != nil {
		return err
	}
	if isPicture(j.output) {
		if err := w.drawDemo(ctx, objects, queries); err != nil {
			return err
		}
		j.output = "" // the counts are printed too
	}
	out, err := j.table(ctx, geofile.Table{Name: "counts", Columns: countColumns})
	if err != nil {
		return err
	}
	ix, err := w.index(ctx, objects, len(queries.shapes), queries.shapes)
	if err != nil {
		return err
	}
	j.printf("A synthetic lake with %s holds %s fish. This is how many are seen from each place:",
		counted(w.Info().Holes, "island"), grouped(demoFish))
	if err := w.writeCounts(ctx, ix, &feed{head: queries, total: len(queries.shapes)}, out); err != nil {
		return err
	}
	j.printf("To explore the lake in a browser: viscount serve")
	j.printf("With your own files: viscount count --scene LAKE --objects FISH --queries PLACES")
	return nil
}

// drawDemo writes what the first station sees, beside a map of the count.
func (w *world) drawDemo(ctx context.Context, objects, queries *layer) error {
	f := &draw.Figure{Scene: w.Polygons(), Unit: draw.Unit{X: 1, Y: 1, Metres: true}, Panels: []draw.Panel{
		{Caption: "Which fish are seen from this station?"}, {Caption: "How many are seen from each place?"},
	}}
	station := &layer{noun: queries.noun, shapes: queries.shapes[:1]}
	station.addID(queries.id(0))
	if err := w.drawSight(ctx, f, objects, station); err != nil {
		return err
	}
	grid, err := w.grid(draw.Bounds(f.Scene...), plainUnit, demoCell)
	if err != nil {
		return err
	}
	heat, err := w.mapCounts(ctx, grid, nil, objects)
	if err != nil {
		return err
	}
	heat.Name, f.Panels[1].Heat = "fish seen", heat
	return w.writeFigure(ctx, f, demoWidth)
}
