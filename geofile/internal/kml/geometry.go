package kml

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/number"
	"github.com/viscount-geo/viscount/geofile/internal/record"
)

// geometry reads the element just entered. It is nil if that is empty or is no geometry.
func (r *Reader) geometry() viscount.Shape {
	w := r.w
	switch string(w.Name()) {
	case "Point":
		if lines := r.lines(nil); len(lines) > 1 || len(lines) == 1 && len(lines[0]) > 1 {
			w.Fail(errors.New("a <Point> has several positions: write lon,lat with decimal points"))
		} else if len(lines) == 1 {
			return lines[0][0]
		}
	case "LineString", "LinearRing":
		if lines := r.lines(nil); len(lines) > 0 {
			return viscount.Path(slices.Concat(lines...))
		}
	case "Polygon":
		return r.polygon()
	case "Track":
		return r.readTrack()
	case "MultiGeometry", "MultiTrack", "MultiPolygon", "MultiLineString", "MultiPoint":
		var m viscount.Multi
		for w.Enter() {
			m = record.Add(m, r.geometry())
		}
		return record.Collection(m)
	case "Model":
		r.file.Warn("3D models are not read")
		fallthrough
	default:
		w.Skip()
	}
	return nil
}

func (r *Reader) polygon() viscount.Shape {
	var outer, inner [][]viscount.Point
	for w := r.w; w.Enter(); {
		if string(w.Name()) == "innerBoundaryIs" {
			inner = r.lines(inner)
		} else {
			outer = r.lines(outer)
		}
	}
	if len(outer)+len(inner) == 0 {
		return nil
	}
	if len(outer) != 1 {
		r.w.Fail(fmt.Errorf("a <Polygon> has %d outer boundaries, and must have one", len(outer)))
	}
	return viscount.Polygon(append(outer, inner...))
}

// lines appends each <coordinates> in the current element that is not empty.
func (r *Reader) lines(dst [][]viscount.Point) [][]viscount.Point {
	r.w.Leaves(func(name, text []byte) {
		if string(name) == "coordinates" && len(text) > 0 {
			line, err := r.coordinates(text, ',')
			if r.w.Fail(err); err == nil {
				dst = append(dst, line)
			}
		}
	})
	return dst
}

// coordinates reads positions of two or three numbers. White space divides the positions, but may stand by a comma too.
func (r *Reader) coordinates(text []byte, separator byte) (line []viscount.Point, err error) {
	for len(text) > 0 && err == nil {
		var xyz [3]float64
		n := 0
		for more := true; more; n++ {
			v, length := number.Scan(text)
			if length == 0 || length < len(text) && text[length] > ' ' && text[length] != ',' {
				word, _, _ := bytes.Cut(text, []byte(","))
				return nil, number.NotANumber(bytes.TrimSpace(word))
			} else if n == len(xyz) {
				return nil, errors.New("a position has more than three numbers: write lon,lat,height with decimal points")
			}
			xyz[n], text = v, bytes.TrimLeft(text[length:], " \t\n")
			if more = len(text) > 0 && (text[0] == ',' || separator == ' '); more && text[0] == ',' {
				text = bytes.TrimLeft(text[1:], " \t\n")
				more = len(text) > 0
			}
		}
		if r.vertices++; r.vertices > record.MaxVertices {
			return nil, record.ErrVertices
		} else if n < 2 {
			return nil, errors.New("a position has only one number: write lon,lat")
		}
		var p viscount.Point
		p, err = record.Point(xyz[0], xyz[1])
		line = append(line, p)
	}
	return line, err
}

// readTrack reads a <gx:Track> as a path and, if fixes are wanted, queues them.
func (r *Reader) readTrack() viscount.Shape {
	w := r.w
	var path viscount.Path
	var whens [][]byte
	first := len(r.track)
	for w.Enter() {
		switch name := string(w.Name()); {
		case name == "when" && r.fixes:
			whens = append(whens, r.texts.Keep(w.Text()))
		case name == "coord":
			f := fix{line: w.Line()}
			at, err := r.coordinates(w.Text(), ' ')
			if w.Fail(err); len(at) > 0 {
				f.at, path = at[0], append(path, at[0])
			}
			if r.fixes {
				r.track = append(r.track, f)
			}
		default:
			w.Skip()
		}
	}
	if len(whens) != len(r.track)-first {
		w.Fail(fmt.Errorf("a <Track> has %d times for %d positions", len(whens), len(r.track)-first))
		return nil
	}
	for i, when := range whens {
		r.track[first+i].when = when
	}
	switch len(path) {
	case 0:
		return nil
	case 1:
		return path[0]
	}
	return path
}
