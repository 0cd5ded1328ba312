package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/overlay"
)

// A polygonFile is the polygons of --scene or --obstacles.
type polygonFile struct {
	in      *input
	parts   []viscount.Polygon
	origins []origin // of each part
	convert conversion
}

// An origin is where a polygon stands in its file.
type origin struct {
	place  geofile.Place
	member int // among the polygons of its feature, from 0
}

// readPolygons reads a whole file of polygons, and warns of other shapes in it. It returns nil if none was named.
func (j *job) readPolygons(ctx context.Context, in *input) (*polygonFile, error) {
	s, err := j.open(in, "polygon")
	if s == nil || err != nil {
		return nil, err
	}
	file := &polygonFile{in: in}
	var points, lines int
	var firstOther geofile.Place
	for !s.ended {
		if err := s.fill(ctx); err != nil {
			return nil, err
		}
		for _, f := range s.features {
			members, first := viscount.Multi{f.Shape}, len(file.parts)
			if multi, ok := f.Shape.(viscount.Multi); ok {
				members = multi
			}
			if points+lines == 0 {
				firstOther = f.Place
			}
			for _, member := range members {
				switch member := member.(type) {
				case viscount.Polygon:
					file.origins = append(file.origins, origin{f.Place, len(file.parts) - first})
					file.parts = append(file.parts, member)
				case viscount.Path:
					lines++
				case viscount.Point:
					points++
				}
			}
		}
	}
	j.warnAll(s.reader.Warnings())
	others := counted(points, "point") + " and " + counted(lines, "line")
	if points == 0 {
		others = counted(lines, "line")
	} else if lines == 0 {
		others = counted(points, "point")
	}
	switch {
	case len(file.parts) == 0 && points+lines > 0:
		return nil, fmt.Errorf("%s: --%s needs polygons, and there is no polygon here, only %s", in.name(), in.role, others)
	case len(file.parts) == 0 && in == &j.scene:
		return nil, fmt.Errorf("%s: there is no polygon to make a scene of", in.name())
	case points+lines > 0:
		j.warnf("%s: ignored %s (the first at %v): --%s takes only polygons", in.name(), others, firstOther, in.role)
	}
	return file, nil
}

// inFrame is the file's polygons in the world's frame.
func (p *polygonFile) inFrame(w *world) (parts []viscount.Polygon, err error) {
	if p.convert, err = w.conversion(p.in); err != nil {
		return nil, err
	}
	for i, part := range p.parts {
		converted, err := p.convert.shape(part)
		if err != nil {
			return nil, &geofile.Error{File: p.in.name(), Place: p.origins[i].place, Err: err}
		}
		parts = append(parts, converted.(viscount.Polygon))
	}
	return parts, nil
}

// explain places a fault in the file. The error came from a scene of its polygons from position first on.
func (p *polygonFile) explain(first int, err error) error {
	invalid, ok := errors.AsType[*viscount.GeometryError](err)
	if !ok {
		return err
	}
	i := first + invalid.Part
	if invalid.Part < 0 || i >= len(p.origins) {
		return fmt.Errorf("%s: %w", p.in.name(), err)
	}
	ring := "the outer ring"
	if invalid.Ring > 0 {
		ring = fmt.Sprint("hole ", invalid.Ring)
	}
	if from := p.origins[i]; from.member > 0 || i+1 < len(p.origins) && p.origins[i+1].member > 0 {
		ring += fmt.Sprint(" of polygon ", from.member+1)
	}
	return &geofile.Error{File: p.in.name(), Place: p.origins[i].place,
		Err: fmt.Errorf("%s at %v, in %s; --repair can mend this", invalid.Fault, exact.Point(invalid.At), ring)}
}

// validate checks each of the file's polygons alone. Unless walls are great circles it checks them as they were given,
// since rounding them into the frame may have pushed a ring across one that it only touched.
func (p *polygonFile) validate(ctx context.Context, converted []viscount.Polygon, geodesic bool) error {
	for i, part := range p.parts {
		var way conversion
		if geodesic {
			part, way = converted[i], p.convert
		}
		if _, err := viscount.NewScene(ctx, part); err != nil {
			return p.explain(i, way.restate(err))
		}
	}
	return nil
}

// buildScene applies --repair and --obstacles, and triangulates what is left.
func (w *world) buildScene(ctx context.Context, scene, obstacles *polygonFile) error {
	parts, err := scene.inFrame(w)
	if err != nil {
		return err
	}
	if obstacles == nil { // the usual case, in which one triangulation both checks the polygons and serves
		err := w.triangulate(ctx, parts)
		if err == nil && w.repair {
			w.notef("%s: nothing to repair", scene.in.name())
		}
		if !errors.As(err, new(*viscount.GeometryError)) {
			return err
		}
	}
	if parts, err = w.tidy(ctx, scene, parts); err != nil {
		return err
	}
	if obstacles != nil {
		if parts, err = w.subtract(ctx, parts, obstacles); err != nil {
			return err
		}
	}
	if len(parts) == 0 {
		return fmt.Errorf("%s: nothing with an area is left of the scene", scene.in.name())
	}
	return w.triangulate(ctx, parts)
}

// tidy returns a file's polygons, which are given in the frame, as valid ones. It mends the file's own faults only
// under --repair.
func (w *world) tidy(ctx context.Context, file *polygonFile, parts []viscount.Polygon) ([]viscount.Polygon, error) {
	fault := file.validate(ctx, parts, w.geodesic)
	if fault != nil && !w.repair {
		return nil, fault
	}
	if fault == nil && len(file.convert) == 0 {
		return parts, nil
	}
	mended, report, err := overlay.Repair(ctx, toRings(parts))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.in.name(), err)
	}
	report.At = exact.Point(file.convert.back(viscount.Point(report.At)))
	if fault != nil {
		w.warnf("%s: repaired: %v", file.in.name(), report)
	} else if report.Mended() {
		w.notef("%s: converting its coordinates made rings cross: %v", file.in.name(), report)
	}
	return fromRings(mended), nil
}

func (w *world) subtract(ctx context.Context, parts []viscount.Polygon, file *polygonFile) ([]viscount.Polygon, error) {
	obstacles, err := file.inFrame(w)
	if err != nil {
		return nil, err
	}
	if obstacles, err = w.tidy(ctx, file, obstacles); err != nil {
		return nil, err
	}
	if !extentOf(parts).meets(extentOf(obstacles)) {
		w.warnf("%s: no obstacle is near the scene; are the axes swapped, or are they in another CRS?", file.in.name())
	}
	left, report, err := overlay.Difference(ctx, toRings(parts), toRings(obstacles))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.in.name(), err)
	}
	if len(left) == 0 {
		return nil, fmt.Errorf("%s: the obstacles cover the whole scene", file.in.name())
	}
	w.verbosef("%s: took %s out of the scene: %v", file.in.name(), counted(len(file.parts), "obstacle"), report)
	return fromRings(left), nil
}

func (w *world) triangulate(ctx context.Context, parts []viscount.Polygon) (err error) {
	start := time.Now()
	if w.Scene, err = viscount.NewScene(ctx, parts...); err != nil {
		return err
	}
	w.figures.Build.since(start)
	w.parts = parts
	info := w.Info()
	w.verbosef("scene: %s, %s, %s", counted(info.Parts, "part"), counted(info.Holes, "hole"),
		counted(info.Vertices, "vertex"))
	return nil
}
