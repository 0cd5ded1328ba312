package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/crs"
)

// noSystem is the value of --crs for coordinates that are not on the globe.
const noSystem = "none"

// parseSystem reads the value of a flag: a definition, or the name of a .prj file.
func parseSystem(text string) (crs.System, error) {
	if strings.EqualFold(text, noSystem) {
		return crs.System{}, nil
	}
	if strings.EqualFold(filepath.Ext(text), ".prj") {
		f, err := os.Open(text)
		if err != nil {
			return crs.System{}, err
		}
		defer f.Close()
		content, err := io.ReadAll(io.LimitReader(f, 1<<20))
		if err != nil {
			return crs.System{}, err
		}
		text = string(content)
	}
	return crs.Parse(text)
}

// findSystem settles the coordinate system of a file from what it states and from the flags. Its own flag comes first,
// then what it states, then --crs. What it only implies, which is longitude and latitude, yields to a --crs that is not
// a projection.
func (j *job) findSystem(in *input, stated string, assumed bool) (err error) {
	if in.crs != "" {
		in.system, err = parseSystem(in.crs)
		return err
	}
	if in.system, err = crs.Parse(stated); err != nil {
		j.warnf("%s: its coordinate system is ignored: %v; --%s-crs can name it", in.name(), err, in.role)
	}
	in.assumed = assumed
	fallback, err := parseSystem(j.crs)
	if j.crs != "" && (in.system.IsZero() || assumed && (fallback.IsZero() || fallback.Geographic())) {
		in.system, in.assumed = fallback, false
	}
	return err
}

// plain reports whether the user has said that the scene is not on the globe.
func (j *job) plain() bool {
	return j.scene.system.IsZero() && (j.crs != "" || j.scene.crs != "")
}

// A conversion takes shapes from a file's coordinates to those of the world, in steps.
type conversion []crs.Transform

func (c conversion) then(t crs.Transform) conversion {
	if t.IsIdentity() {
		return c
	}
	return append(c[:len(c):len(c)], t)
}

func (c conversion) shape(s viscount.Shape) (_ viscount.Shape, err error) {
	for _, t := range c {
		if s, err = t.Shape(s); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// back is where the file has p, for a message: without the digits that the way there and back has disturbed.
func (c conversion) back(p viscount.Point) viscount.Point {
	if len(c) == 0 {
		return p
	}
	for i := len(c) - 1; i >= 0; i-- {
		if q, err := c[i].Inverse().Point(p); err == nil {
			p = q
		}
	}
	round := func(v float64) float64 {
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'f', 8, 64), 64)
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 11, 64), 64)
		return v
	}
	return viscount.Point{X: round(p.X), Y: round(p.Y)}
}

// restate puts the place that an error names into the file's coordinates.
func (c conversion) restate(err error) error {
	if outside, ok := errors.AsType[*viscount.OutsideError](err); ok {
		outside.At = c.back(outside.At)
	}
	if invalid, ok := errors.AsType[*viscount.GeometryError](err); ok {
		invalid.At = c.back(invalid.At)
	}
	return err
}

// toScene is the conversion from a file's system to the scene's.
func (j *job) toScene(in *input) (conversion, error) {
	from, to := in.system, j.scene.system
	t, err := crs.NewTransform(from, to)
	switch {
	case err == nil:
		if t.ShiftsDatum() {
			j.notef("%s: converted from %v to %v; the shift between their datums is true to a few metres",
				in.name(), from, to)
		} else if !t.IsIdentity() {
			j.verbosef("%s: converted from %v to %v", in.name(), from, to)
		}
		return conversion(nil).then(t), nil
	case (in.assumed || j.scene.assumed) && from.Geographic() && to.Geographic():
		j.warnf("%s: its longitudes and latitudes are taken to have the same datum as the scene's (%v); "+
			"another datum could put them off by hundreds of metres", in.name(), to)
		return nil, nil
	case in.assumed: // it may not be in degrees after all; if it is, it lies outside and diagnose says what to do
		return nil, nil
	}
	return nil, fmt.Errorf("%s: %w\n  %s", in.name(), err, j.conversionAdvice(in))
}

// conversionAdvice is the command with which GDAL brings a file into the scene's system.
func (j *job) conversionAdvice(in *input) string {
	path := in.path
	if path == "-" {
		path = "FILE"
	}
	options := ""
	if in.assumed || in.crs != "" || j.crs != "" {
		options = " -s_srs " + shellWord(in.system.Definition())
	}
	if ext := strings.ToLower(filepath.Ext(path)); ext == ".csv" || ext == ".tsv" {
		options += " -oo X_POSSIBLE_NAMES='x,lon*' -oo Y_POSSIBLE_NAMES='y,lat*'"
	}
	target := j.scene.system.Definition()
	if prj := strings.TrimSuffix(j.scene.path, ".shp") + ".prj"; j.scene.system.EPSG() == 0 && j.scene.crs == "" {
		if _, err := os.Stat(prj); err == nil {
			target = prj
		}
	}
	return fmt.Sprintf("Convert it first: ogr2ogr%s -t_srs %s %s-converted.gpkg %s",
		options, shellWord(target), in.role, shellWord(path))
}

// shellWord quotes s for a POSIX shell, if it needs that.
func shellWord(s string) string {
	if strings.ContainsAny(s, " \t\n\"'\\$`!*?[](){}<>|&;#~") {
		return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
	}
	return s
}
