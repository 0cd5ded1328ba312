package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// pairsAtOnce is how many pairs are gathered before they are written. Each thread may add one more query's.
const pairsAtOnce = 1 << 19

func listCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "list --scene FILE --objects FILE [--queries FILE]",
		Short: "List the objects that each query sees",
		Long: `List the objects that each query sees. Prints query,object: a row for each visible pair, by query
and then by object, in input order. Without --queries, each object is a query: a pair is printed in
both directions, and no object is paired with itself.`,
		Example: `  viscount list --scene lake.shp --objects fish.csv --queries stations.csv
  viscount list --scene floor.wkt --objects desks.csv -o who-sees-whom.csv`,
	}, takesCounting|takesShare, runList)
}

var listColumns = []geofile.Column{{Name: "query", Type: geofile.TextType}, {Name: "object", Type: geofile.TextType}}

func runList(ctx context.Context, j *job) error {
	if j.share {
		return runListShares(ctx, j)
	}
	if err := j.needLister("list"); err != nil {
		return err
	}
	w, err := j.load(ctx, &j.objects)
	if err != nil {
		return err
	}
	out, err := j.table(ctx, geofile.Table{Name: "pairs", CRS: w.queryCRS(), Columns: listColumns})
	if err != nil {
		return err
	}
	ix, objects, queries, err := w.prepare(ctx)
	if err != nil {
		return err
	}
	return w.stream(ctx, queries, out, func(ctx context.Context, l *layer, lo, hi int) (int, func() error, error) {
		shapes := l.shapes[lo:hi]
		seen := make([][]int32, len(shapes))
		n, err := prefix(ctx, w.threads, len(shapes), pairsAtOnce, func(k int) (int, error) {
			var err error
			if seen[k], err = listSeen(ix, shapes[k], queries.own(lo+k)); err != nil {
				return 0, l.blame(lo+k, err)
			}
			return len(seen[k]), nil
		})
		return n, func() error {
			row := make([]geofile.Value, 2)
			for k := range n {
				row[0] = geofile.Text(l.id(lo + k))
				for _, object := range seen[k] {
					row[1] = geofile.Text(objects.id(int(object)))
					if err := l.writeRow(out, lo+k, row...); err != nil {
						return err
					}
				}
			}
			return nil
		}, err
	})
}

// needLister refuses, before anything is built, a method that cannot name the objects that it counts. For auto it picks
// the walk: naming them takes longer than any method takes to find them.
func (j *job) needLister(what string) error {
	if viscount.Method(j.method) == viscount.Auto {
		j.useWalk("no other build repays when objects are named one by one")
	}
	if viscount.Method(j.method) == viscount.SQDS {
		return errors.New("method sqds only counts, and cannot " + what + "; use --method walk")
	}
	return nil
}

// listSeen returns the positions of the objects that q sees, apart from own.
func listSeen(ix *viscount.Index, q viscount.Shape, own int) ([]int32, error) {
	if q == nil {
		return nil, nil
	}
	all, err := ix.List(q)
	if err != nil {
		return nil, err
	}
	var seen []int32
	for object := range all {
		if object != own {
			seen = append(seen, int32(object))
		}
	}
	return seen, nil
}
