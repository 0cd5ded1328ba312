package overlay

import (
	"fmt"
	"math"
	"strings"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A Report says what an operation changed. Its counts are of faults within single polygons, obstacles included: that
// two polygons overlap is no fault.
type Report struct {
	Crossings  int         // pairs of edges of one polygon that crossed
	Touching   int         // rings that did not cross themselves, but touched or ran back along themselves
	Collapsed  int         // rings that filled nothing, and were dropped
	StrayHoles int         // polygons with holes that overlapped or reached outside the outer ring
	At         exact.Point // the first of these faults

	Before, After Measure // of the polygons as given, without the obstacles, and of the result

	// Grid is 0 unless input vertices had to be rounded. Then it is the spacing of the coarsest grid used.
	Grid float64
}

// A Measure sums up a list of polygons. Area is that of the outer rings less that of the holes, each by the shoelace
// formula, which is what a GIS shows for them, valid or not.
type Measure struct {
	Parts, Holes int
	Area         float64
}

// Mended reports whether any polygon had a fault.
func (r Report) Mended() bool { return r.Crossings+r.Touching+r.Collapsed+r.StrayHoles > 0 }

func (r *Report) fault(counter *int, n int, at exact.Point) {
	if !r.Mended() {
		r.At = at
	}
	*counter += n
}

// String is one line for the user.
func (r Report) String() string {
	var done, clauses []string
	note := func(n int, verb, one, many string) {
		if n > 0 {
			done = append(done, verb+" "+counted(n, one, many))
		}
	}
	note(r.Crossings, "undid", "crossing", "crossings")
	note(r.Touching, "redrew", "ring that touched itself", "rings that touched themselves")
	note(r.Collapsed, "dropped", "ring with no area", "rings with no area")
	note(r.StrayHoles, "merged or cut back the stray holes of", "polygon", "polygons")
	if r.Mended() {
		clauses = append(clauses, fmt.Sprintf("%s (first at %v)", strings.Join(done, ", "), r.At))
	}
	if r.Grid > 0 {
		clauses = append(clauses, fmt.Sprintf("rounded vertices to multiples of %.3g", r.Grid))
	}
	return strings.Join(append(clauses, r.Before.rings()+" became "+r.After.rings(), r.areaChange()), "; ")
}

func (r Report) areaChange() string {
	before, after := fmt.Sprintf("%.10g", r.Before.Area), fmt.Sprintf("%.10g", r.After.Area)
	switch change := r.After.Area - r.Before.Area; {
	case before == after:
		return "area stayed " + before
	case r.Before.Area > 0:
		return fmt.Sprintf("area %s became %s (%+.3g, %+.2g%%)", before, after, change, 100*change/r.Before.Area)
	}
	return "area " + before + " became " + after
}

func (m Measure) rings() string {
	return counted(m.Parts, "polygon", "polygons") + " with " + counted(m.Holes, "hole", "holes")
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}

func measure(polygons [][][]exact.Point) Measure {
	var m Measure
	for _, polygon := range polygons {
		for i, ring := range polygon {
			if area := math.Abs(signedArea(ring)); i == 0 {
				m.Parts, m.Area = m.Parts+1, m.Area+area
			} else {
				m.Holes, m.Area = m.Holes+1, m.Area-area
			}
		}
	}
	return m
}

func signedArea(ring []exact.Point) float64 {
	twice := 0.0
	for i := 2; i < len(ring); i++ {
		o, p, q := ring[0], ring[i-1], ring[i]
		det, _ := exact.Estimate(p.X-o.X, p.Y-o.Y, q.X-o.X, q.Y-o.Y)
		twice += det
	}
	return twice / 2
}
