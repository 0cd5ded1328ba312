package trial

import (
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
)

// The reference tries only lines through two vertices. These laws check that against the definition.
func TestReferenceLaws(t *testing.T) {
	Scenes(t, 40, false, func(t *testing.T, c Case) {
		for range 30 {
			a, b := c.Inside.Shape(shape.Multi), c.Inside.Shape(shape.Multi)
			sees := c.Brute.Sees(a, b)
			if sees != c.Brute.Sees(b, a) || !c.Brute.Sees(a, a) {
				t.Fatalf("sight between %s and %s is not symmetric and reflexive", WKT(a), WKT(b))
			}
			if !sees && c.Brute.Contains(shape.Of(a.First(), b.First())) {
				t.Fatalf("%s has a sightline to %s", WKT(a), WKT(b))
			}
		}
	})
}

func TestWKT(t *testing.T) {
	ring := []exact.Point{{}, {X: 1}, {Y: 0.1}}
	if got, want := SceneWKT([][][]exact.Point{{ring}}), "MULTIPOLYGON (((0 0, 1 0, 0 0.1, 0 0)))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got, want := WKT(shape.Of(ring...)), "LINESTRING (0 0, 1 0, 0 0.1)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
