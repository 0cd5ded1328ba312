package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/draw"
	"github.com/viscount-geo/viscount/internal/parallel"
)

// What a picture shows of each query depends on how many there are.
const (
	mostLabelled = 24
	mostOutlined = 12   // beyond which regions are drawn as their union
	mostRegions  = 2000 // beyond which they are left out
)

type drawFlags struct {
	pictureFlags
	explain bool
}

func drawCommand(c *console) *cobra.Command {
	var d drawFlags
	cmd := c.command(&cobra.Command{
		Use:   "draw --scene FILE [--objects FILE] [--queries FILE] [--tracks FILE] -o FILE",
		Short: "Draw the scene, what queries see, or when movers see each other",
		Long: `Draw the scene, the region that each query sees, and the objects seen and hidden, as SVG or PNG.
With --tracks, draw the movers and a timeline of who sees whom. With --explain, show how the paper's
structure cuts up the scene for one query, and what each part adds to the count.`,
		Example: `  viscount draw --scene lake.shp --objects fish.csv --queries stations.csv -o lake.svg
  viscount draw --scene floor.wkt --tracks people.csv --range 10 -o people.png
  viscount draw --scene lake.shp --objects fish.csv --queries transect.wkt --explain -o cover.svg`,
	}, takesScene|takesObjects|takesQueries|takesTracks|takesRange|takesFOV|takesMethod|takesThreads|takesPicture, d.run)
	cmd.Flags().BoolVar(&d.explain, "explain", false, "show the decomposition and the polygon cover of one query")
	d.bind(cmd)
	return cmd
}

func (d *drawFlags) check(j *job) error {
	switch {
	case !j.flags.Changed("output"):
		return errors.New("missing -o FILE")
	case d.explain && !j.queries.given():
		return errors.New("--explain needs --queries")
	case j.flags.Changed("max-gap") && !j.tracks.given():
		return errors.New("--max-gap needs --tracks")
	}
	for _, name := range []string{"tracks", "range", "fov", "method"} {
		if d.explain && j.flags.Changed(name) {
			return fmt.Errorf("--explain cannot be used with --%s", name)
		}
	}
	for _, name := range []string{"range", "fov"} {
		if j.flags.Changed(name) && !j.queries.given() && !j.tracks.given() {
			return fmt.Errorf("--%s needs --queries or --tracks", name)
		}
	}
	return nil
}

func (d *drawFlags) run(ctx context.Context, j *job) error {
	if err := d.check(j); err != nil {
		return usageError{err}
	}
	if err := j.needLister("say which objects are seen"); err != nil {
		return err
	}
	w, err := j.load(ctx)
	if err != nil {
		return err
	}
	if info := w.Info(); d.explain && (info.Parts > 1 || info.Holes+info.Pinches > 0) {
		return fmt.Errorf("%s: --explain needs one polygon with no hole and no pinch (parts: %d, holes: %d, pinches: %d)",
			j.scene.name(), info.Parts, info.Holes, info.Pinches)
	}
	f, err := w.newFigure(&d.pictureFlags)
	if err != nil {
		return err
	}
	queries, err := w.readAll(ctx, w.queryFile)
	if err != nil {
		return err
	}
	objects, err := w.readAll(ctx, w.objectFile)
	if err != nil {
		return err
	}
	if w.trackFile != nil {
		if err := w.drawTracks(ctx, f); err != nil {
			return err
		}
	}
	if d.explain {
		err = w.drawExplanation(ctx, f, objects, queries)
	} else {
		err = w.drawSight(ctx, f, objects, queries)
	}
	if err != nil {
		return err
	}
	return j.writeFigure(ctx, f, d.width)
}

// drawSight adds the queries, their regions and the objects to a figure. Either layer may be empty.
func (w *world) drawSight(ctx context.Context, f *draw.Figure, objects, queries *layer) error {
	s, err := w.look(ctx, objects, queries)
	if err != nil {
		return err
	}
	panel, lookers := &f.Panels[0], present(queries.shapes)
	var regions []viscount.Shape
	if len(lookers) > mostRegions {
		w.notef("regions are drawn for at most %s, and are left out", counted(mostRegions, "query"))
	} else if regions, err = w.regions(ctx, queries); err != nil {
		return err
	}
	if len(regions) > 0 {
		layer := draw.Layer{Name: "visible region", Style: draw.Region, Shapes: regions}
		if len(lookers) > mostOutlined {
			layer.Style = draw.Regions
		}
		panel.Layers = slices.Insert(panel.Layers, 0, layer)
	}
	panel.Layers = append(panel.Layers, s.objectLayers()...)
	if len(lookers) == 1 {
		panel.Layers = append(panel.Layers, draw.Layer{Name: "query", Style: draw.Query, Shapes: lookers})
	} else if len(lookers) > 1 {
		panel.Layers = append(panel.Layers, tallied("queries", draw.Query, lookers))
	}
	for i, q := range queries.shapes {
		if q != nil && len(lookers) <= mostLabelled {
			label := draw.Label{At: draw.Anchor(q), Text: queries.id(i)}
			if s.counts != nil {
				label.Note = " sees " + grouped(int64(s.counts[i]))
			}
			panel.Labels = append(panel.Labels, label)
		}
	}
	if panel.Window == nil && w.trackFile == nil && len(regions) > 0 {
		if detail := f.Detail(0.25, slices.Concat(regions, s.seen)...); detail != nil {
			panel.Window, panel.Caption = detail, "Detail"
			overview := draw.Panel{Caption: "The scene", Overview: true, Layers: []draw.Layer{{Style: draw.Regions, Shapes: regions}}}
			f.Panels = []draw.Panel{overview, *panel}
		}
	}
	f.Notes = w.limits()
	return nil
}

// present is the shapes that were not skipped.
func present(shapes []viscount.Shape) []viscount.Shape {
	return slices.DeleteFunc(slices.Clone(shapes), func(s viscount.Shape) bool { return s == nil })
}

// regions is what each query sees of the scene.
func (w *world) regions(ctx context.Context, queries *layer) ([]viscount.Shape, error) {
	regions := make([]viscount.Shape, len(queries.shapes))
	err := w.eachQuery(ctx, "finding regions", queries, func(i int, q viscount.Shape) error {
		parts, _, err := w.Region(ctx, q, float64(w.reach))
		region := make(viscount.Multi, len(parts))
		for k, part := range parts {
			region[k] = part
		}
		regions[i] = region
		return err
	})
	return present(regions), err
}

// A survey is what a layer of queries sees of a layer of objects.
type survey struct {
	seen, hidden []viscount.Shape // by any query, and from all
	counts       []int            // for each query; nil if there are no queries or no objects
}

func (w *world) look(ctx context.Context, objects, queries *layer) (s survey, err error) {
	if len(objects.shapes) == 0 || len(queries.shapes) == 0 {
		return survey{seen: present(objects.shapes)}, nil
	}
	ix, err := w.index(ctx, objects, len(queries.shapes), queries.shapes[:min(len(queries.shapes), batchShapes)])
	if err != nil {
		return s, err
	}
	s.counts = make([]int, len(queries.shapes))
	seen := make([]atomic.Bool, len(objects.shapes))
	if err := w.eachQuery(ctx, "looking", queries, func(i int, q viscount.Shape) error {
		all, err := ix.List(q)
		if err != nil {
			return err
		}
		for object := range all {
			if s.counts[i]++; !seen[object].Load() {
				seen[object].Store(true)
			}
		}
		return nil
	}); err != nil {
		return s, err
	}
	for i, object := range objects.shapes {
		if seen[i].Load() {
			s.seen = append(s.seen, object)
		} else if object != nil {
			s.hidden = append(s.hidden, object)
		}
	}
	return s, nil
}

// eachQuery calls do for each query that was not skipped, on all threads, and returns the first one's error.
func (w *world) eachQuery(ctx context.Context, stage string, queries *layer, do func(int, viscount.Shape) error) error {
	p, errs := w.progress(stage, len(queries.shapes)), make([]error, len(queries.shapes))
	if err := parallel.Each(ctx, w.threads, len(errs), func(_, i int) {
		if p.add(1); queries.shapes[i] != nil {
			errs[i] = do(i, queries.shapes[i])
		}
	}); err != nil {
		return err
	}
	for i, err := range errs {
		if err != nil {
			return queries.blame(i, err)
		}
	}
	return nil
}

func (s survey) objectLayers() []draw.Layer {
	switch {
	case s.counts != nil:
		return []draw.Layer{tallied("hidden", draw.Hidden, s.hidden), tallied("seen", draw.Seen, s.seen)}
	case len(s.seen) > 0:
		return []draw.Layer{tallied("objects", draw.Seen, s.seen)}
	}
	return nil
}

// tallied is a layer that has the number of its shapes in its name.
func tallied(name string, style draw.Style, shapes []viscount.Shape) draw.Layer {
	return draw.Layer{Name: name + " (" + grouped(int64(len(shapes))) + ")", Style: style, Shapes: shapes}
}
