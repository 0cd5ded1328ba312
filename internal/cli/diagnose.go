package cli

import (
	"fmt"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/crs"
)

// diagnose names the likely cause, in a sentence or two, when most of a file's first shapes lie outside the scene.
func (t *strays) diagnose(shapes []viscount.Shape) []string {
	w, in := t.w, t.in
	// fits reports whether most shapes would start in the scene if their coordinates were changed in some way.
	fits := func(change func(viscount.Point) viscount.Point) bool {
		inside := 0
		for _, s := range shapes {
			if w.judge(change(firstVertex(s)), t.convert).inside() {
				inside++
			}
		}
		return 2*inside > len(shapes)
	}
	scaled := func(by float64) func(viscount.Point) viscount.Point {
		return func(p viscount.Point) viscount.Point { return viscount.Point{X: p.X * by, Y: p.Y * by} }
	}
	theirs, ours := extentOf(shapes), w.frame.bounds
	degrees := theirs.fitsDegrees() && (in.system.IsZero() || in.system.Geographic())
	_, unconvertible := crs.NewTransform(in.system, w.frame.system)
	var cause string
	switch {
	case fits(scaled(1)):
		return []string{"They start inside it but cross its walls. Are the axes swapped, or the CRS another? " +
			"A shape has to lie wholly in the scene."}
	case fits(func(p viscount.Point) viscount.Point { return viscount.Point{X: p.Y, Y: p.X} }):
		cause = "The axes look swapped: x is east or longitude, y is north or latitude. " +
			"In a table, --x-column and --y-column say which is which."
	case unconvertible != nil && degrees:
		cause = fmt.Sprintf("They are in another CRS: %v.\n  %s", unconvertible, w.conversionAdvice(in))
	case degrees && !ours.fitsDegrees() && len(t.convert) == 0:
		cause = "They look like longitude and latitude, and the scene is in another CRS. Name "
		if w.frame.system.IsZero() {
			cause += "the scene's with --scene-crs, and "
		}
		cause += fmt.Sprintf("theirs with --%s-crs EPSG:4326.", in.role)
	case !w.frame.system.Geographic() && fits(scaled(0.01)):
		cause = "They look like centimetres in a scene in metres: try --unit cm. Or are they in another CRS?"
	case !w.frame.system.Geographic() && fits(scaled(0.001)):
		cause = "They look like millimetres in a scene in metres: try --unit mm. Or are they in another CRS?"
	case !theirs.fitsDegrees() && ours.fitsDegrees():
		cause = "They may be in a projected CRS, and the scene in longitude and latitude. Name "
		if w.frame.system.IsZero() {
			cause += "the scene's with --scene-crs EPSG:4326, and "
		}
		cause += fmt.Sprintf("theirs with --%s-crs.", in.role)
	case ours.holds(theirs) && len(t.convert) == 0:
		cause = "They are near the scene but not in it. The scene has to be the free space, not the land or the walls. " +
			"If they are only a little off, try --outside snap; if not, look for swapped axes or another CRS."
	default:
		cause = fmt.Sprintf("Are the axes swapped, or are they in another CRS? --%s-crs and --scene-crs name each.", in.role)
	}
	return []string{
		cause,
		fmt.Sprintf("The %s span %v%s.", plural(t.noun), theirs, inSystem(in.system)),
		fmt.Sprintf("The scene spans %v%s.", ours, inSystem(w.frame.system)),
	}
}

func inSystem(s crs.System) string {
	if s.IsZero() {
		return ""
	}
	return " in " + s.String()
}

func firstVertex(s viscount.Shape) (first viscount.Point) {
	found := false
	eachVertex(s, func(p viscount.Point) {
		if !found {
			first, found = p, true
		}
	})
	return first
}
