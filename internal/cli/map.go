package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/internal/draw"
)

type mapFlags struct {
	pictureFlags
	cell positive
}

func mapCommand(c *console) *cobra.Command {
	var m mapFlags
	cmd := c.command(&cobra.Command{
		Use:   "map --scene FILE [--objects FILE] [-o FILE]",
		Short: "Map the count, or the visible area, over a grid",
		Long: `Map how many objects are seen from the centre of each cell of a grid or, without --objects, how much
area. Writes a picture, a GeoTIFF, or x,y,count or x,y,area: a row for each centre in the scene.`,
		Example: `  viscount map --scene lake.shp --objects fish.csv --range 500 -o fish.png
  viscount map --scene floor.wkt --cell 0.25 -o connectivity.tif`,
	}, takesScene|takesObjects|takesRange|takesMethod|takesThreads|takesStats|takesPicture|takesRaster|takesTable, m.run)
	cmd.Flags().Var(&m.cell, "cell", "the side of a cell, in the units of --range (default: to suit the scene)")
	m.bind(cmd)
	return cmd
}

func isGeoTIFF(path string) bool { return extension(path) == ".tif" || extension(path) == ".tiff" }

func (m *mapFlags) run(ctx context.Context, j *job) error {
	if err := m.check(j); err != nil {
		return usageError{err}
	}
	w, err := j.load(ctx)
	if err != nil {
		return err
	}
	if isPicture(j.output) {
		return m.paint(ctx, w)
	}
	return m.tabulate(ctx, w)
}

func (m *mapFlags) check(j *job) error {
	for _, name := range []string{"method", "memory", "stats"} {
		if j.flags.Changed(name) && !j.objects.given() {
			return fmt.Errorf("--%s needs --objects", name)
		}
	}
	if isPicture(j.output) {
		return nil
	}
	for _, name := range []string{"title", "width"} {
		if j.flags.Changed(name) {
			return fmt.Errorf("--%s needs a picture: -o FILE.png or -o FILE.svg", name)
		}
	}
	return nil
}

// tabulate writes the map as data, on a grid in the scene's own system.
func (m *mapFlags) tabulate(ctx context.Context, w *world) error {
	if err := m.window.check(&w.frame); err != nil {
		return err
	}
	box, unit := *cmp.Or(m.window.extent, &w.frame.bounds), plainUnit
	if w.frame.projected() || w.frame.inDegrees() {
		unit = w.frame.sceneUnit()
	}
	heat, err := m.measure(ctx, w, draw.Box{Min: box.min, Max: box.max}, unit, conversion(nil).then(w.frame.plane.Transform))
	if err != nil {
		return err
	}
	if isGeoTIFF(w.output) {
		return w.writeFile(ctx, func(out io.Writer) error { return heat.WriteGeoTIFF(out, w.frame.system) })
	}
	return w.writeCells(ctx, heat)
}

// measure refuses a grid that is too large before it reads any objects.
func (m *mapFlags) measure(ctx context.Context, w *world, b draw.Box, unit draw.Unit, c conversion) (*draw.Heat, error) {
	grid, err := w.grid(b, unit, float64(m.cell))
	if err != nil {
		return nil, err
	}
	if w.objectFile == nil {
		return w.mapAreas(ctx, grid, c)
	}
	objects, err := w.readAll(ctx, w.objectFile)
	if err != nil {
		return nil, err
	}
	objects.disposable = true
	return w.mapCounts(ctx, grid, c, objects)
}

// paint writes the map as a picture, on a grid in the frame.
func (m *mapFlags) paint(ctx context.Context, w *world) error {
	f, err := w.newFigure(&m.pictureFlags)
	if err != nil {
		return err
	}
	panel, unit := &f.Panels[0], plainUnit
	if w.frame.inDegrees() {
		unit = f.Unit
	}
	if panel.Heat, err = m.measure(ctx, w, *cmp.Or(panel.Window, new(draw.Bounds(f.Scene...))), unit, nil); err != nil {
		return err
	}
	if panel.Heat.Whole {
		panel.Heat.Name = "objects seen"
	} else {
		w.frame.groundAreas(panel.Heat)
	}
	f.Notes = w.limits()
	return w.writeFigure(ctx, f, m.width)
}

// groundAreas turns areas in the frame into the unit that a reader expects, if the frame's is known.
func (f *frame) groundAreas(h *draw.Heat) {
	h.Name = "visible area (square units)"
	if !f.unit().Metres {
		return
	}
	large := false
	for i := range h.Values {
		if !f.projected() {
			x, y := f.system.Scale(h.Centre(i))
			h.Values[i] *= x * y
		}
		large = large || h.Values[i] > 1e6
	}
	if h.Name = "visible area (m²)"; large {
		h.Name = "visible area (km²)"
		for i := range h.Values {
			h.Values[i] /= 1e6
		}
	}
}

// writeCells writes a row for each cell that has a value.
func (w *world) writeCells(ctx context.Context, h *draw.Heat) error {
	column, value := geofile.Column{Name: h.Name, Type: geofile.RealType}, geofile.Real
	if h.Whole {
		column.Type, value = geofile.IntType, func(v float64) geofile.Value { return geofile.Int(int64(v)) }
	}
	out, err := w.table(ctx, geofile.Table{Name: "cells", CRS: w.sceneCRS(), Columns: []geofile.Column{
		{Name: "x", Type: geofile.RealType}, {Name: "y", Type: geofile.RealType}, column,
	}})
	if err != nil {
		return err
	}
	w.progress("writing", 0)
	for i, v := range h.Values {
		if at := h.Centre(i); v >= 0 {
			if err := out.Write(at, nil, geofile.Real(at.X), geofile.Real(at.Y), value(v)); err != nil {
				return err
			}
		}
	}
	return out.Close()
}
