package cli

import (
	"fmt"
	"math"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/crs"
)

// A frame is the coordinates in which a world computes. They are the scene's own, unless a flag needs great circles,
// or needs true lengths or angles on longitude and latitude: then they are those of a plane in metres.
type frame struct {
	system crs.System // the scene's; zero if unknown
	plane  crs.Plane  // from that system; its zero value changes nothing
	bounds extent     // of the scene, in its own system

	greatCircles bool // the plane is gnomonic
}

// projected reports whether the frame is a plane in metres of the command's own making.
func (f *frame) projected() bool { return !f.plane.IsIdentity() }

// inDegrees reports whether the frame's coordinates are known to be longitude and latitude.
func (f *frame) inDegrees() bool { return f.system.Geographic() && !f.projected() }

// toScene takes a shape from the frame to the scene's own system, for output.
func (f *frame) toScene(s viscount.Shape) (viscount.Shape, error) { return f.plane.Inverse().Shape(s) }

// inMetres reports whether the frame's unit is known to be the metre.
func (f *frame) inMetres() bool {
	x, y := f.system.Scale(f.bounds.min)
	return f.projected() || x == 1 && y == 1
}

// length puts a length in the frame into words.
func (f *frame) length(v float64) string {
	switch {
	case f.inMetres():
		return fmt.Sprintf("%.4g m", v)
	case f.inDegrees():
		_, metres := f.system.Scale(f.bounds.min)
		return fmt.Sprintf("%.3g degrees, or up to %.0f m", v, math.Ceil(v*metres))
	}
	return fmt.Sprintf("%.4g", v)
}

// area puts an area in the frame into words.
func (f *frame) area(v float64) string {
	text := fmt.Sprintf("%.12g", v)
	switch {
	case f.inMetres():
		return text + " square metres"
	case f.inDegrees():
		return text + " square degrees"
	}
	return text
}

// adoptSystem gives a scene that states no system the first that another file has and that its coordinates could be in.
func (j *job) adoptSystem(bounds extent) (from *input) {
	if !j.scene.system.IsZero() || j.plain() {
		return &j.scene
	}
	for _, in := range j.inputs() {
		if !in.system.IsZero() && in.system.Geographic() == bounds.fitsDegrees() {
			j.scene.system, j.scene.assumed = in.system, true
			j.verbosef("%s states no coordinate system, and is taken to be in that of %s: %v",
				j.scene.name(), in.name(), in.system)
			return in
		}
	}
	if j.geodesic && bounds.fitsDegrees() {
		j.scene.system, _ = crs.Parse("EPSG:4326")
	}
	return &j.scene
}

// newFrame chooses the frame for a scene with these polygons, and says how true it is.
func (j *job) newFrame(parts []viscount.Polygon) (f frame, err error) {
	f.bounds = extentOf(parts)
	witness := j.adoptSystem(f.bounds)
	f.system = j.scene.system
	if !j.geodesic && !j.plain() && (f.system.IsZero() || f.system.Geographic()) && f.bounds.fitsDegrees() {
		j.warnOfAntimeridian(parts)
	}
	measures := j.reach > 0 || j.fov > 0 || j.rangeLater
	if !j.geodesic && !(measures && f.system.Geographic()) {
		j.noteUnits(&f)
		return f, nil
	}
	var vertices []viscount.Point
	for _, part := range parts {
		eachVertex(part, func(p viscount.Point) { vertices = append(vertices, p) })
	}
	if f.greatCircles = j.geodesic; j.geodesic {
		if f.plane, err = f.system.Gnomonic(vertices); err != nil {
			if f.system.IsZero() {
				err = fmt.Errorf("%w; name it with --scene-crs", err)
			}
			return f, fmt.Errorf("%s: --geodesic: %w", j.scene.name(), err)
		}
		if measures {
			j.notef("lengths are in metres, true to %s in this scene", percent(f.plane.Distortion))
		}
		return f, nil
	}
	if f.plane, err = f.system.Local(vertices); err != nil {
		return f, fmt.Errorf("%s: %w; try --geodesic, or --crs none if these are not degrees", j.scene.name(), err)
	}
	note := fmt.Sprintf("on longitude and latitude, lengths are in metres, true to %s in this scene",
		percent(f.plane.Distortion))
	if better, err := f.system.Gnomonic(vertices); err == nil &&
		f.plane.Distortion > 0.01 && better.Distortion < f.plane.Distortion/2 {
		note += fmt.Sprintf(" (%s with --geodesic)", percent(better.Distortion))
	}
	if witness.assumed && f.plane.Distortion > 0.001 {
		note += fmt.Sprintf("; if %s is not in degrees, give --crs none", witness.name())
	}
	j.notef("%s", note)
	return f, nil
}

// warnOfAntimeridian looks for a wall that is meant to cross longitude 180, and in the plane goes round the world.
func (j *job) warnOfAntimeridian(parts []viscount.Polygon) {
	for _, part := range parts {
		for _, ring := range part {
			for i, a := range ring {
				b := ring[(i+1)%len(ring)]
				if west, east := min(a.X, b.X), max(a.X, b.X); west >= -180 && east <= 180 && 270 < east-west && east-west < 359.9 {
					j.warnf("%s: the wall from (%v %v) to (%v %v) is taken to pass through x = 0; "+
						"if it crosses the antimeridian, give --geodesic", j.scene.name(), a.X, a.Y, b.X, b.Y)
					return
				}
			}
		}
	}
}

// noteUnits says what --range means where the scene's own unit may not be the metre that the user has in mind.
func (j *job) noteUnits(f *frame) {
	if j.reach == 0 || j.plain() {
		return
	}
	middle := viscount.Point{X: f.bounds.min.X, Y: (f.bounds.min.Y + f.bounds.max.Y) / 2}
	switch _, unit := f.system.Scale(middle); {
	case f.system.IsZero() && f.bounds.fitsDegrees():
		j.notef("--range is in the scene's own units; if those are degrees, give --crs EPSG:4326 for metres " +
			"(--crs none says that they are not)")
	case unit > 0 && math.Abs(unit-1) > 0.01:
		j.notef("--range is in the units of %v: %v of them are %.4g m on the ground",
			f.system, j.reach, unit*float64(j.reach))
	}
}

// percent writes a bound with two digits, rounded up.
func percent(fraction float64) string {
	v := max(100*fraction, 0.001)
	step := math.Pow(10, math.Floor(math.Log10(v))-1)
	return fmt.Sprintf("%.6g%%", math.Ceil(v/step)*step)
}
