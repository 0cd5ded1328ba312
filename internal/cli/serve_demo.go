package cli

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/draw"
)

const (
	demoBoats = 8
	demoFixes = 300 // of each boat, two seconds apart
	demoStep  = 12  // from one fix to the next
)

// demoExplored is the built-in example, with boats.
func (j *job) demoExplored(ctx context.Context) (e explored, err error) {
	e.title, e.unit = "A synthetic lake", draw.Unit{X: 1, Y: 1, Metres: true}
	if e.world, e.objects, e.queries, err = j.demoWorld(ctx); err != nil {
		return e, err
	}
	c, rng := &cast{}, rand.New(rand.NewPCG(3, 4))
	for i := range demoBoats {
		c.ids = append(c.ids, "boat-"+strconv.Itoa(i+1))
		c.tracks = append(c.tracks, wander(rng, e.Scene, e.objects.shapes[i].(viscount.Point)))
	}
	e.movers = c
	c.sightings, err = e.Sightings(ctx, c.tracks, j.trackOptions())
	return e, err
}

// wander is the track of a boat that drifts off its course, and turns away from a shore that lies ahead.
func wander(rng *rand.Rand, scene *viscount.Scene, at viscount.Point) (track viscount.Track) {
	heading, drift := 2*math.Pi*rng.Float64(), 0.0
	ahead := func(length float64) viscount.Point {
		sin, cos := math.Sincos(heading)
		return viscount.Point{X: at.X + length*cos, Y: at.Y + length*sin}
	}
	open := func(length float64) bool { return scene.Check(viscount.Path{at, ahead(length)}) == nil }
	for i := range demoFixes + 1 {
		track = append(track, viscount.Fix{T: float64(2 * i), At: at})
		drift = 0.9*drift + 0.03*rng.NormFloat64()
		heading += drift
		for turn := 1.0; turn < 32 && !open(6*demoStep); turn++ { // wider and wider, to each side in turn
			heading += 0.2 * turn * math.Pow(-1, turn)
		}
		if open(demoStep) {
			at = ahead(demoStep)
		}
	}
	return track
}
