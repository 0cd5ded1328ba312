package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

func countCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "count --scene FILE --objects FILE [--queries FILE]",
		Short: "Count the objects that each query sees",
		Long: `Count the objects that each query sees. Prints id,count: a row for each query, in input order.
Without --queries, each object is a query and does not count itself.`,
		Example: `  viscount count --scene lake.shp --objects fish.csv --queries stations.csv
  viscount count --scene floor.wkt --objects desks.geojson -o counts.geojson
  echo 'POINT (2 3)' | viscount count --scene floor.wkt --objects desks.geojson --queries -`,
	}, takesCounting|takesAny|takesShare, runCount)
}

var countColumns = []geofile.Column{{Name: "id", Type: geofile.TextType}, {Name: "count", Type: geofile.IntType}}

func runCount(ctx context.Context, j *job) error {
	if j.share {
		return runCountShares(ctx, j)
	}
	w, err := j.load(ctx, &j.objects)
	if err != nil {
		return err
	}
	out, err := j.table(ctx, geofile.Table{Name: "counts", CRS: w.queryCRS(), Columns: countColumns})
	if err != nil {
		return err
	}
	ix, _, queries, err := w.prepare(ctx)
	if err != nil {
		return err
	}
	return w.writeCounts(ctx, ix, queries, out)
}

// count answers a batch. Queries that are objects count themselves, so --any has to look for one more.
func (w *world) count(ctx context.Context, ix *viscount.Index, queries []viscount.Shape, self bool) ([]int, error) {
	switch {
	case !w.any:
		return ix.CountAll(ctx, queries)
	case self:
		return ix.CountUpTo(ctx, queries, 2)
	}
	return ix.CountUpTo(ctx, queries, 1)
}

func (w *world) writeCounts(ctx context.Context, ix *viscount.Index, queries *feed, out *geofile.Writer) error {
	return w.stream(ctx, queries, out, func(ctx context.Context, l *layer, lo, hi int) (int, func() error, error) {
		counts, err := w.count(ctx, ix, l.shapes[lo:hi], queries.self)
		return hi - lo, func() error {
			row := make([]geofile.Value, 2)
			for k, n := range counts {
				if queries.self {
					n = max(n-1, 0)
				}
				row[0], row[1] = geofile.Text(l.id(lo+k)), geofile.Value{}
				if l.shapes[lo+k] != nil {
					row[1] = geofile.Int(int64(n))
				}
				if err := l.writeRow(out, lo+k, row...); err != nil {
					return err
				}
			}
			return nil
		}, l.explain(lo, err)
	})
}
