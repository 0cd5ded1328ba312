package sqds

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/viscount-geo/viscount/internal/arrangement"
	"github.com/viscount-geo/viscount/internal/cones"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/synth"
	"github.com/viscount-geo/viscount/internal/trial"
	"github.com/viscount-geo/viscount/internal/walk"
)

var soak = flag.Int("soak", 20_000, "the number of queries for TestMethodsAgree")

// TestMethodsAgree puts queries rich in ties to every method that takes them. Each million is a subtest.
func TestMethodsAgree(t *testing.T) {
	const million, perScene = 1_000_000, 1000
	for from := 0; from < *soak; from += million {
		t.Run(fmt.Sprint(from/million), func(t *testing.T) {
			for done := from; done < min(from+million, *soak); done += perScene {
				compareMethods(t, uint64(done/perScene), perScene)
			}
		})
	}
}

func soakScene(seed uint64) synth.Scene {
	rng := rand.New(rand.NewPCG(seed, 7))
	switch scene := synth.Small(rng, true); seed % 10 {
	case 0:
		return scene.Shifted()
	case 1:
		return scene.Turned(rng)
	case 2:
		return synth.Spiral(40 + rng.IntN(100))
	case 3:
		return synth.Comb(40 + rng.IntN(100))
	default:
		return scene
	}
}

func compareMethods(t *testing.T, seed uint64, queries int) {
	scene := soakScene(seed)
	s := prepare(t, scene.Polygons)
	ctx, m, c, shapes := t.Context(), s.d.Mesh, config(ample), sampler(s, scene, seed)
	objects := shapes.Set(60, []shape.Kind{shape.Point, shape.Segment, shape.Connected}[seed%3])
	cursor := func(ix method.Index, err error) method.Cursor {
		if err != nil {
			t.Fatal(err)
		}
		return ix.NewCursor()
	}
	type rival struct {
		name    string
		cursor  method.Cursor
		queries shape.Kind
	}
	rivals := []rival{
		{"sqds", cursor(s.Build(ctx, objects, c)), shape.Segment},
		{"sqds with cuttings", cursor(s.build(ctx, objects, ample, policy{threads: 1, leaf: 16})), shape.Segment},
		{"arrangement", cursor(arrangement.Build(ctx, m, objects, c)), shape.Point},
	}
	if objects.Kind() == shape.Point {
		rivals = append(rivals, rival{"cones", cursor(cones.Build(ctx, m, objects, c)), shape.Point})
	}
	walker := cursor(walk.Build(ctx, m, objects, c))
	for range queries {
		q := shapes.Shape(shape.Segment)
		want, _ := walker.Count(q)
		for _, r := range rivals {
			if q.Kind() > r.queries {
				continue
			}
			if got, inside := r.cursor.Count(q); got != want || !inside {
				t.Fatalf("seed %d: %s sees %d by the walk, and %d (%v) by %s, in %s",
					seed, trial.WKT(q), want, got, inside, r.name, trial.SceneWKT(scene.Polygons))
			}
		}
	}
}
