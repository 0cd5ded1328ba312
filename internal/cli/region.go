package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// verticesAtOnce is how many vertices of results are gathered before they are written.
const verticesAtOnce = 1 << 18

func regionCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "region --scene FILE --queries FILE",
		Short: "Write the region that each query sees",
		Long: `Write the region that each query sees: the visibility polygon of a point, and the weak visibility
polygon of any other shape. Prints id,area,wkt: a row for each query, in input order. The polygons are
valid. Their vertices are rounded, and what is seen only along a line is left out.`,
		Example: `  viscount region --scene floor.wkt --queries cameras.csv -o views.geojson
  viscount region --scene lake.shp --queries stations.csv --range 500 -o coverage.gpkg`,
	}, takesScene|takesQueries|takesThreads|takesTable|takesRange|takesFOV, runRegion)
}

func runRegion(ctx context.Context, j *job) error {
	w, err := j.load(ctx, &j.queries)
	if err != nil {
		return err
	}
	w.noteMeasure("areas", "square ")
	return w.writeFigures(ctx, "regions", "area", nil, func(ctx context.Context, q viscount.Shape) (figure, error) {
		parts, area, err := w.Region(ctx, q, float64(w.reach))
		if err == nil {
			parts, err = w.frame.polygonsToScene(ctx, parts)
		}
		f := figure{size: geofile.Real(area)}
		if len(parts) == 1 {
			f.shape = parts[0]
		} else if len(parts) > 1 {
			all := make(viscount.Multi, len(parts))
			for i, part := range parts {
				all[i] = part
			}
			f.shape = all
		}
		return f, err
	})
}

// noteMeasure names the unit of the lengths or areas to be written, where it is not one of the scene's own lengths.
func (w *world) noteMeasure(what, power string) {
	switch {
	case w.frame.inDegrees():
		w.notef("%s are in %sdegrees; give --geodesic for %[2]smetres", what, power)
	case w.frame.projected() && w.reach == 0 && w.fov == 0:
		w.notef("%s are in %smetres, on a plane whose lengths are true to %s in this scene",
			what, power, percent(w.frame.plane.Distortion))
	}
}

// A figure is the answer to a query that is itself a shape. The zero figure is an empty row.
type figure struct {
	shape viscount.Shape // in the scene's system
	size  geofile.Value
}

// writeFigures writes a figure for each query. It adds those that were not skipped and yet have no size to failed,
// unless that is nil.
func (w *world) writeFigures(
	ctx context.Context, name, sizeColumn string, failed *tally, find func(context.Context, viscount.Shape) (figure, error),
) error {
	out, err := w.table(ctx, geofile.Table{Name: name, CRS: w.sceneCRS(), WKT: "wkt", Columns: []geofile.Column{
		{Name: "id", Type: geofile.TextType}, {Name: sizeColumn, Type: geofile.RealType},
	}})
	if err != nil {
		return err
	}
	queries, err := w.startQueries(ctx)
	if err != nil {
		return err
	}
	return w.stream(ctx, queries, out, func(ctx context.Context, l *layer, lo, hi int) (int, func() error, error) {
		shapes := l.shapes[lo:hi]
		found := make([]figure, len(shapes))
		n, err := prefix(ctx, w.threads, len(shapes), verticesAtOnce, func(k int) (weight int, err error) {
			if shapes[k] == nil {
				return 0, nil
			}
			if found[k], err = find(ctx, shapes[k]); err != nil {
				return 0, l.blame(lo+k, err)
			}
			return countVertices(found[k].shape), nil
		})
		return n, func() error {
			for k, f := range found[:n] {
				if failed != nil && shapes[k] != nil && f.size.IsNull() {
					failed.add(l.id(lo + k))
				}
				var attributes []geofile.Attribute
				if l.given != nil {
					attributes = l.given[lo+k].Attributes
				}
				if err := out.Write(f.shape, attributes, geofile.Text(l.id(lo+k)), f.size); err != nil {
					return err
				}
			}
			return nil
		}, err
	})
}
