package crs

import (
	"fmt"
	"math"

	"github.com/viscount-geo/viscount"
)

// A Transform converts points from one system to another. The zero Transform changes nothing.
type Transform struct {
	from, to end
	shifts   bool // whether the datums differ
}

type end struct {
	name       string
	projection projection
	datum      datum
}

func (s System) end() end { return end{s.String(), s.projection(), s.datum} }

// A ConvertError says that there is no conversion between two systems.
type ConvertError struct {
	From, To System
	Reason   string
}

func (e *ConvertError) Error() string {
	return fmt.Sprintf("cannot convert from %v to %v: %s", e.From, e.To, e.Reason)
}

// NewTransform is the conversion between two systems. It changes nothing if they are the same or if either is the zero
// System. The error is a [*ConvertError].
func NewTransform(from, to System) (Transform, error) {
	coincide := from.datum.coincides(to.datum)
	if from.IsZero() || to.IsZero() || from.same(to) ||
		coincide && from.sameProjection(to) && from.datum.meridian == to.datum.meridian {
		return Transform{}, nil
	}
	for _, s := range []System{from, to} {
		reason := s.obstacle()
		if reason == "" && !coincide && s.datum.shift() == nil {
			reason = fmt.Sprintf("their datums differ, and the shift from that of %v to WGS 84 is not known", s)
		}
		if reason != "" {
			return Transform{}, &ConvertError{from, to, reason}
		}
	}
	return Transform{from.end(), to.end(), !coincide}, nil
}

// obstacle is why s cannot be converted to longitude and latitude, or "".
func (s System) obstacle() string {
	switch {
	case s.IsZero():
		return "no coordinate system is stated"
	case s.method == "":
		return fmt.Sprintf("the definition of %v is not built in", s)
	case !s.computable():
		return fmt.Sprintf("%v is not plain longitude and latitude, transverse Mercator or Web Mercator", s)
	}
	return ""
}

// IsIdentity reports whether t changes nothing.
func (t Transform) IsIdentity() bool { return t.from.projection == nil }

// ShiftsDatum reports whether t changes the datum by a Helmert transformation, which is true to a few metres only.
func (t Transform) ShiftsDatum() bool { return t.shifts }

// Inverse is the conversion the other way.
func (t Transform) Inverse() Transform { return Transform{t.to, t.from, t.shifts} }

// Point converts p. It fails for a place that either system does not cover, such as a latitude beyond 90 degrees.
func (t Transform) Point(p viscount.Point) (viscount.Point, error) {
	if t.IsIdentity() {
		return p, nil
	}
	lon, lat := t.from.projection.inverse(p.X, p.Y)
	if !finite(lon, lat) {
		return viscount.Point{}, fmt.Errorf("(%s %s) is not a place in %s", decimal(p.X), decimal(p.Y), t.from.name)
	}
	if from, to := t.from.datum, t.to.datum; t.shifts {
		lon, lat = to.ellipsoid.geodetic(to.shift().inverse(from.shift().forward(from.ellipsoid.geocentric(lon, lat))))
	}
	x, y := t.to.projection.forward(lon, lat)
	if !finite(x, y) {
		return viscount.Point{}, fmt.Errorf("(%s %s) is beyond the reach of %s", decimal(p.X), decimal(p.Y), t.to.name)
	}
	return viscount.Point{X: x, Y: y}, nil
}

func finite(x, y float64) bool { return math.Abs(x)+math.Abs(y) <= math.MaxFloat64 }

// Shape converts each vertex of s, and leaves s as it is. Edges are straight before and after: no vertex is added.
func (t Transform) Shape(s viscount.Shape) (viscount.Shape, error) {
	if t.IsIdentity() {
		return s, nil
	}
	points := func(list []viscount.Point) ([]viscount.Point, error) { return convertEach(list, t.Point) }
	switch s := s.(type) {
	case viscount.Point:
		return t.Point(s)
	case viscount.Path:
		path, err := points(s)
		return viscount.Path(path), err
	case viscount.Polygon:
		rings, err := convertEach(s, points)
		return viscount.Polygon(rings), err
	case viscount.Multi:
		members, err := convertEach(s, t.Shape)
		return viscount.Multi(members), err
	}
	return s, nil
}

func convertEach[T any](list []T, convert func(T) (T, error)) (converted []T, err error) {
	converted = make([]T, len(list))
	for i, item := range list {
		if converted[i], err = convert(item); err != nil {
			return nil, err
		}
	}
	return converted, nil
}
