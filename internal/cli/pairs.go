package cli

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// pairsQueries is how many queries pairs holds at once, unless there are more objects than that.
const pairsQueries = 1 << 20

func pairsCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "pairs --scene FILE --objects FILE [--queries FILE]",
		Short: "Count the pairs that see each other",
		Long: `Count the pairs of a query and an object that see each other. Prints one number, under the header
pairs. Without --queries, it counts unordered pairs of different objects.`,
		Example: `  viscount pairs --scene lake.shp --objects prey.csv --queries predators.csv
  viscount pairs --scene floor.wkt --objects desks.csv`,
	}, takesCounting&^takesFOV, runPairs)
}

func runPairs(ctx context.Context, j *job) error {
	w, err := j.load(ctx, &j.objects)
	if err != nil {
		return err
	}
	out, err := j.table(ctx, geofile.Table{
		Name: "pairs", CRS: w.sceneCRS(), Columns: []geofile.Column{{Name: "pairs", Type: geofile.IntType}},
	})
	if err != nil {
		return err
	}
	objects, err := w.readAll(ctx, w.objectFile)
	if err != nil {
		return err
	}
	var total int64
	if w.queryFile == nil {
		if total, err = w.countPairs(ctx, objects, &layer{}); err != nil {
			return err
		}
	}
	// Each round has at least as many queries as there are objects, which repays building for them again.
	for s := w.queryFile; s != nil && !s.ended; {
		w.progress("reading queries", 0)
		queries := s.newLayer()
		queries.shapes = []viscount.Shape{} // nil would ask for the pairs among the objects
		for !s.ended && len(queries.shapes) < max(pairsQueries, len(objects.shapes)) {
			if err := w.readBatch(ctx, s, queries); err != nil {
				return err
			}
		}
		n, err := w.countPairs(ctx, objects, queries)
		if err != nil {
			return err
		}
		total += n
	}
	if err := out.Write(nil, nil, geofile.Int(total)); err != nil {
		return err
	}
	return out.Close()
}

func (w *world) countPairs(ctx context.Context, objects, queries *layer) (int64, error) {
	w.progress("counting pairs", 0)
	defer w.limitGarbage(objects, queries)()
	defer w.figures.Query.since(time.Now())
	n, stats, err := w.Pairs(ctx, objects.shapes, queries.shapes, w.options(0, nil))
	if bad, ok := errors.AsType[*viscount.ShapeError](err); ok && bad.Query && queries.shapes != nil {
		return 0, queries.explain(0, err)
	} else if err != nil {
		return 0, objects.explain(0, err)
	}
	w.record(stats)
	return n, nil
}
