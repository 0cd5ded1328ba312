package synth

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/brute"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
)

// check fails unless rings are simple and do not cross, and returns the number of vertices on other rings.
func check(t *testing.T, s Scene) (pinches int) {
	t.Helper()
	var earlier []exact.Line
	for _, ring := range slices.Concat(s.Polygons...) {
		ring = slices.Compact(slices.Clone(ring))
		if ring[0] == ring[len(ring)-1] {
			ring = ring[1:]
		}
		if _, _, tangled := tangle(ring); tangled {
			t.Fatalf("%s: the ring %v is not simple", s.Name, ring)
		}
		for _, v := range ringWalls(ring) {
			for _, w := range earlier {
				if cross(v, w) {
					t.Fatalf("%s: %v crosses %v", s.Name, v, w)
				}
				if onWall(v, w.A) || onWall(w, v.A) {
					pinches++
				}
			}
		}
		earlier = append(earlier, ringWalls(ring)...)
	}
	return pinches
}

func TestSmall(t *testing.T) {
	var holed, pinched, parted int
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		if s := Small(rng, true); check(t, s) > 0 || len(slices.Concat(s.Polygons...)) != 1 {
			t.Fatalf("%v is not simple", s.Polygons)
		}
		s := Small(rng, false)
		pinched += min(check(t, s), 1)
		holed += min(len(s.Polygons[0])-1, 1)
		parted += min(len(s.Polygons)-1, 1)
		check(t, s.Shifted())
		check(t, s.Turned(rng))
	}
	if holed < 100 || pinched < 100 || parted < 20 {
		t.Errorf("only %d scenes have holes, %d pinches and %d several parts", holed, pinched, parted)
	}
}

func TestLarge(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	const n = 1000
	for _, s := range []Scene{Spiral(n), Comb(n), Lake(rng, n, 0), Lake(rng, n, 10), Floor(rng, n)} {
		if size := len(wallsOf(s.Polygons)); check(t, s) > 0 || size < n*3/4 || size > n*4/3 {
			t.Errorf("%s has pinches, or %d vertices are not about %d", s.Name, size, n)
		}
	}
}

func TestSamplerRepeats(t *testing.T) {
	draw := func() *shape.Set {
		rng := rand.New(rand.NewPCG(7, 0))
		s := Small(rng, false).Turned(rng)
		return NewSampler(rng, s, brute.NewScene(s.Polygons).Contains).Set(50, shape.Multi)
	}
	if a := draw(); !reflect.DeepEqual(a, draw()) || a.Kind() != shape.Multi {
		t.Error("one seed gave two sets, or no multi")
	}
}
