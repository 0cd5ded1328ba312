package cli

import (
	"context"
	"fmt"
	"math"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/draw"
)

// drawTracks adds to a figure the way that each mover went, and a timeline of the sightings.
func (w *world) drawTracks(ctx context.Context, f *draw.Figure) error {
	c, err := w.follow(ctx)
	if err != nil {
		return err
	}
	t := &draw.Timeline{Movers: make([]draw.Mover, len(c.ids)), Directed: w.fov > 0}
	if epoch, dated := c.clock.Time(0); dated {
		t.Epoch = &epoch
	}
	ways, present := make([]viscount.Multi, len(c.ids)), false
	for i, stretch := range c.sightings.Present() {
		way := make(viscount.Path, len(stretch))
		for k, fix := range stretch {
			way[k] = fix.At
		}
		ways[i], present = append(ways[i], way), true
		t.Movers[i].Name = c.ids[i]
		t.Movers[i].Present = append(t.Movers[i].Present, draw.Span{Start: stretch[0].T, End: stretch[len(stretch)-1].T})
	}
	if !present {
		return fmt.Errorf("%s: there is no fix in the scene to draw", w.tracks.name())
	}
	for s := range c.sightings.All() {
		t.Sightings = append(t.Sightings, draw.Sighting{A: s.A, B: s.B, Span: draw.Span{Start: s.Start, End: s.End}})
	}
	f.Timeline = t

	panel := &f.Panels[0]
	var all, starts []viscount.Shape
	for i, way := range ways {
		if way == nil {
			continue
		}
		start := way[0].(viscount.Path)[0]
		all, starts = append(all, way), append(starts, start)
		if len(ways) <= draw.NamedTracks {
			panel.Layers = append(panel.Layers, draw.Layer{Name: c.ids[i], Style: draw.Track(i), Shapes: []viscount.Shape{way}})
			panel.Labels = append(panel.Labels, draw.Label{At: farthest(way, start, f.Unit), Text: c.ids[i]})
		}
	}
	if len(ways) > draw.NamedTracks {
		panel.Layers = append(panel.Layers, tallied("movers", draw.Tracks(len(all)), all))
	}
	panel.Layers = append(panel.Layers, draw.Layer{Name: "first fix", Style: draw.Start, Shapes: starts})
	if panel.Window == nil && w.objectFile == nil && w.queryFile == nil {
		panel.Window = f.Detail(0.5, all...)
	}
	return nil
}

// farthest is the vertex of a way that is farthest from its start, where it is most likely to be clear of the others.
func farthest(way viscount.Shape, start viscount.Point, unit draw.Unit) viscount.Point {
	best, most := start, 0.0
	eachVertex(way, func(p viscount.Point) {
		if d := math.Hypot((p.X-start.X)*unit.X, (p.Y-start.Y)*unit.Y); d > most {
			best, most = p, d
		}
	})
	return best
}
