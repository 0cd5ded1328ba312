package geodesic

import (
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
	"github.com/viscount-geo/viscount/internal/trial"
)

// In the triangle beyond a diagonal, a connected shape sees exactly the points in its visibility glass cone.
func TestLemmaGlassCone(t *testing.T) {
	trial.Scenes(t, 40, true, func(t *testing.T, c trial.Case) {
		d := decompose(t, c.Polygons)
		g := NewGlasses(d.Mesh, sight.NewMap(d.Mesh, nil, nil))
		for range 10 {
			object := c.Inside.Shape(shape.Connected)
			g.Look(object)
			for range 20 {
				p := c.Inside.Point()
				s := locate(t, d, p.First())
				cone := g.Cone(s.Triangle)
				got := cone != nil && cone.Contains(s.Point)
				if v, ok := s.Vertex(); ok {
					got = g.SeesVertex(v)
				}
				if got != c.Brute.Sees(object, p) {
					t.Fatalf("%s and %v: the cone says %v", trial.WKT(object), s.Point, got)
				}
			}
		}
	})
}

// Further on, a point can be in the cone and see the shape although its ray to the cone's apex is blocked.
func TestRayToApexMayBeBlocked(t *testing.T) {
	pt := func(x, y float64) exact.Point { return exact.Point{X: x, Y: y} }
	// A door from (0 -1) to (0 1), and beyond it a spike that comes down to the door's axis and a little further.
	d := decompose(t, [][][]exact.Point{{{
		pt(-5, -5), pt(-1, -5), pt(0, -1), pt(1, -5), pt(9, -5), pt(9, 5), pt(5, 5), pt(4, -0.25), pt(3, 5), pt(1, 5),
		pt(0, 1), pt(-1, 5), pt(-5, 5),
	}}})
	g := NewGlasses(d.Mesh, sight.NewMap(d.Mesh, nil, nil))
	g.Look(shape.Of(pt(-4, -3), pt(-4, 3)))
	p, apex := locate(t, d, pt(8, 0)), locate(t, d, pt(-1, 0))
	if cone := g.Cone(p.Triangle); cone == nil || !cone.Contains(p.Point) || d.Sees(p, apex) {
		t.Error("the point should see the segment, and not the apex")
	}
}
