package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

func checkCommand(c *console) *cobra.Command {
	return c.command(&cobra.Command{
		Use:   "check --scene FILE [--objects FILE] [--queries FILE]",
		Short: "Describe a scene, or say what is wrong with it and where",
		Long: `Describe a scene, or say what is wrong with it and where. Given objects or queries, check those too.
With -o, also write the scene's polygons as they are after --where, --repair and --obstacles.`,
		Example: `  viscount check --scene lake.shp
  viscount check --scene lakes.gpkg --where name=Saimaa --objects fish.csv
  viscount check --scene floor.wkt --obstacles furniture.wkt --repair -o free-space.gpkg`,
	}, takesScene|takesObjects|takesQueries|takesTable, runCheck)
}

func runCheck(ctx context.Context, j *job) error {
	w, err := j.load(ctx)
	if err != nil {
		return err
	}
	var summary strings.Builder
	line := func(name string, value any) { fmt.Fprintf(&summary, "%-10s %v\n", name+":", value) }
	info := w.Info()
	line("scene", j.scene.name()+" is valid")
	line("parts", info.Parts)
	line("holes", info.Holes)
	line("pinches", info.Pinches)
	line("vertices", info.Vertices)
	line("triangles", info.Triangles)
	line("area", w.frame.area(info.Area))
	line("extent", w.frame.bounds)
	if w.frame.system.IsZero() {
		line("crs", "none stated")
	} else if j.scene.assumed {
		line("crs", w.frame.system.String()+", assumed")
	} else {
		line("crs", w.frame.system)
	}
	if info.Parts == 1 && info.Holes == 0 && info.Pinches == 0 {
		line("simple", "yes: every method applies")
	} else {
		line("simple", "no: the method is walk")
	}
	for _, s := range []*source{w.objectFile, w.queryFile} {
		if s != nil {
			census, err := w.census(ctx, s)
			if err != nil {
				return err
			}
			line(s.in.role, census)
		}
	}
	if j.output != "" {
		if err := w.writeScene(ctx); err != nil {
			return err
		}
	}
	_, err = j.Write([]byte(summary.String()))
	return err
}

// census reads a file to its end and counts its shapes by kind.
func (w *world) census(ctx context.Context, s *source) (string, error) {
	kinds := map[string]int{}
	p := w.progress("reading "+plural(s.noun), 0)
	for !s.ended {
		l := s.newLayer()
		if err := w.readBatch(ctx, s, l); err != nil {
			return "", err
		}
		for _, shape := range l.shapes {
			kinds[kindOf(shape)]++
		}
		p.add(len(l.shapes))
	}
	var found []string
	for _, kind := range []string{"point", "segment", "path", "polygon", "multi-part shape"} {
		if kinds[kind] > 0 {
			found = append(found, counted(kinds[kind], kind))
		}
	}
	if kinds[""] > 0 {
		found = append(found, grouped(int64(kinds[""]))+" skipped")
	}
	if found == nil {
		return "none", nil
	}
	return strings.Join(found, ", "), nil
}

func kindOf(s viscount.Shape) string {
	switch s := s.(type) {
	case viscount.Point:
		return "point"
	case viscount.Path:
		if len(s) == 2 {
			return "segment"
		}
		return "path"
	case viscount.Polygon:
		return "polygon"
	case viscount.Multi:
		return "multi-part shape"
	}
	return ""
}

func (w *world) writeScene(ctx context.Context) error {
	out, err := w.table(ctx, geofile.Table{
		Name: "scene", CRS: w.sceneCRS(), WKT: "wkt", Columns: []geofile.Column{{Name: "id", Type: geofile.IntType}},
	})
	if err != nil {
		return err
	}
	for i, part := range w.parts {
		shape, err := w.frame.toScene(part)
		if err != nil {
			return err
		}
		if err := out.Write(shape, nil, geofile.Int(int64(i+1))); err != nil {
			return err
		}
	}
	return out.Close()
}
