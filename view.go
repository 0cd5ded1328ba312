package viscount

import (
	"errors"
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A View is a point that looks in some directions only, so it may not see what sees it. To others it is its point. It
// cannot be part of a [Multi], and only the walk answers for it.
//
// The field is closed, and holds the point itself. Each of its two edges is rounded once, from an angle to a direction,
// and not at all at multiples of 45 degrees. All else is exact.
type View struct {
	At      Point
	Heading float64 // of the field's middle, in degrees clockwise from +Y, as on a compass
	Angle   float64 // the field's width in degrees, up to 360; 0 sets no limit
}

func (View) isShape() {}

// check returns an error unless the view is valid at this depth of nesting.
func (v View) check(depth int) error {
	switch {
	case depth > 0:
		return &GeometryError{"a View is part of a Multi", v.At, -1, -1}
	case math.IsNaN(v.Heading) || math.IsInf(v.Heading, 0):
		return &GeometryError{"the heading is not a finite number", v.At, -1, -1}
	case !(0 <= v.Angle && v.Angle <= 360):
		return &GeometryError{"the angle of view is not from 0 to 360 degrees", v.At, -1, -1}
	}
	return nil
}

// isView reports whether s has a field of view.
func isView(s Shape) bool {
	v, ok := s.(View)
	return ok && v.Angle != 0
}

// fieldOf returns the field of s, which is valid. It is zero if s has none.
func fieldOf(s Shape) exact.Field {
	if !isView(s) {
		return exact.Field{}
	}
	return exact.NewField(s.(View).Heading, s.(View).Angle)
}

// refuseViews is for the calls that cannot honour a field of view.
func refuseViews(queries ...Shape) error {
	if i := slices.IndexFunc(queries, isView); i >= 0 {
		return &ShapeError{i, true, errors.New("this call does not take a View")}
	}
	return nil
}
