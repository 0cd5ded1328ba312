package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

func pathCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "path --scene FILE --queries FILE",
		Short: "Write the shortest path between each query's two ends",
		Long: `Write the shortest path in the scene between each query's two ends. A query is a line, of which only
the first and last vertex matter, or two points. Prints id,length,wkt: a row for each query, in input
order. Ends in different parts of the scene get an empty row and a warning.`,
		Example: `  viscount path --scene lake.shp --queries trips.geojson -o routes.geojson
  echo 'LINESTRING (1 5, 9 5)' | viscount path --scene floor.wkt --queries -`,
	}, takesScene|takesQueries|takesThreads|takesTable, runPath)
}

func runPath(ctx context.Context, j *job) error {
	w, err := j.load(ctx, &j.queries)
	if err != nil {
		return err
	}
	w.noteMeasure("lengths", "")
	w.queryFile.reduce = twoEnds
	var apart tally
	err = w.writeFigures(ctx, "paths", "length", &apart, func(ctx context.Context, q viscount.Shape) (figure, error) {
		ends := q.(viscount.Multi)
		path, err := w.ShortestPath(ctx, ends[0].(viscount.Point), ends[1].(viscount.Point))
		if errors.As(err, new(*viscount.NoPathError)) {
			return figure{}, nil
		} else if err != nil {
			return figure{}, err
		}
		placed, err := w.frame.toScene(path)
		return figure{placed, geofile.Real(path.Length())}, err
	})
	if err == nil && apart.n > 0 {
		w.warnf("%s: no path for %s with ends in different parts of the scene (%v)",
			j.queries.name(), counted(apart.n, "query"), apart)
	}
	return err
}

// twoEnds returns the ends of a query for a path, as a Multi of two points.
func twoEnds(q viscount.Shape) (viscount.Shape, error) {
	switch q := q.(type) {
	case viscount.Path:
		if len(q) > 0 {
			return viscount.Multi{q[0], q[len(q)-1]}, nil
		}
	case viscount.Multi:
		if len(q) == 1 {
			return twoEnds(q[0])
		}
		if len(q) == 2 && isPoint(q[0]) && isPoint(q[1]) {
			return q, nil
		}
	}
	return nil, errors.New("a path needs two ends: give one LINESTRING, or a MULTIPOINT of two points")
}

func isPoint(s viscount.Shape) bool {
	_, is := s.(viscount.Point)
	return is
}
