package viscount

import (
	"context"
	"errors"
	"fmt"

	"github.com/viscount-geo/viscount/internal/arrangement"
	"github.com/viscount-geo/viscount/internal/cones"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sqds"
	"github.com/viscount-geo/viscount/internal/walk"
)

// A Method is a way to answer queries. All give the same answers. Those from the paper need a simple scene: one polygon
// with no hole and no pinch.
type Method string

const (
	Auto        Method = "auto"        // whichever is expected to finish first; it takes all that Walk takes
	Walk        Method = "walk"        // any scene and any shapes; the cost follows how much a query sees
	Arrangement Method = "arrangement" // Theorem 1: point queries, connected objects
	Cones       Method = "cones"       // Theorem 2: point queries, point objects
	SQDS        Method = "sqds"        // Theorems 3 and 4: point and segment queries, connected objects; no lists
)

// A recipe says what a method covers, and how to build it.
type recipe struct {
	name             Method
	needsSimple      bool
	queries, objects shape.Kind // the widest that it takes
	build            buildFunc
	// shared, if not nil, returns a build that preprocesses the scene only the first time that it is called.
	shared func() buildFunc
	// estimate forecasts a build and its queries, which are of the given kind. The walk has none: see probeWalk.
	estimate func(context.Context, *mesh.Mesh, *shape.Set, shape.Kind, method.Config) (method.Cost, error)
}

type buildFunc func(context.Context, *Scene, *shape.Set, method.Config) (method.Index, error)

var recipes = []recipe{
	{name: Walk, queries: shape.Multi, objects: shape.Multi,
		build: func(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (method.Index, error) {
			return walk.Build(ctx, s.mesh, objects, c)
		}},
	{name: Arrangement, needsSimple: true, queries: shape.Point, objects: shape.Connected,
		build: func(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (method.Index, error) {
			return arrangement.Build(ctx, s.mesh, objects, c)
		},
		estimate: func(ctx context.Context, m *mesh.Mesh, objects *shape.Set, _ shape.Kind, c method.Config) (method.Cost, error) {
			return arrangement.Estimate(ctx, m, objects, c)
		}},
	{name: Cones, needsSimple: true, queries: shape.Point, objects: shape.Point,
		build: func(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (method.Index, error) {
			return cones.Build(ctx, s.mesh, objects, c)
		},
		estimate: func(ctx context.Context, m *mesh.Mesh, objects *shape.Set, _ shape.Kind, c method.Config) (method.Cost, error) {
			return cones.Estimate(ctx, m, objects, c)
		}},
	{name: SQDS, needsSimple: true, queries: shape.Segment, objects: shape.Connected,
		build: func(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (method.Index, error) {
			return sqds.Build(ctx, s.mesh, objects, c)
		},
		shared: sharedSQDS,
		estimate: func(ctx context.Context, m *mesh.Mesh, objects *shape.Set, queries shape.Kind, _ method.Config) (method.Cost, error) {
			return sqds.Estimate(ctx, m, objects, queries)
		}},
}

// The walk's recipe, and those from the paper.
var walkRecipe, paperRecipes = &recipes[0], recipes[1:]

func sharedSQDS() buildFunc {
	var prepared *sqds.Scene
	return func(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (_ method.Index, err error) {
		if prepared == nil {
			if prepared, err = sqds.Prepare(ctx, s.mesh, c.Memory); err != nil {
				return nil, err
			}
		}
		return prepared.Build(ctx, objects, c)
	}
}

func recipeFor(name Method) (*recipe, error) {
	for i := range recipes {
		if recipes[i].name == name {
			return &recipes[i], nil
		}
	}
	return nil, &MethodError{name, "does not exist", Auto}
}

var kindNames = [...]string{
	shape.Point:     "points",
	shape.Segment:   "points and segments",
	shape.Connected: "connected shapes",
}

// covers returns a MethodError if the method does not take this scene, or objects or queries of these kinds.
func (r *recipe) covers(s *Scene, objects, queries shape.Kind) error {
	reason := ""
	switch m := s.mesh; {
	case r.needsSimple && !m.Simple():
		reason = fmt.Sprintf("needs one polygon with no hole and no pinch (parts: %d, holes: %d, pinches: %d)",
			m.Parts, m.Holes, m.Pinches)
	case objects > r.objects:
		reason = "takes only " + kindNames[r.objects] + " as objects"
	case queries > r.queries:
		reason = "takes only " + kindNames[r.queries] + " as queries"
	default:
		return nil
	}
	return &MethodError{r.name, reason, Walk}
}

// coversLimits returns a MethodError if sight is limited, and the method is not the walk.
func (r *recipe) coversLimits(limited bool, by string) error {
	if limited && r.name != Walk {
		return &MethodError{r.name, "cannot limit sight to " + by, Walk}
	}
	return nil
}

// onlyWalkLimits is why Auto picks the walk under a range or a field of view.
const onlyWalkLimits = "no other method takes a range or a field of view"

// make builds the method's structure, and words its failure for the user.
func (r *recipe) make(ctx context.Context, s *Scene, objects *shape.Set, c method.Config) (method.Index, error) {
	built, err := r.build(ctx, s, objects, c)
	if e, ok := errors.AsType[*method.MemoryError](err); ok {
		reason := fmt.Sprintf("needs more memory here: at least %s, and it has %s", size(e.Need), size(c.Memory))
		return nil, &MethodError{r.name, reason, Walk}
	}
	if err != nil {
		return nil, err
	}
	return built, nil
}

func size(bytes int64) string {
	if bytes < 1<<20 {
		return fmt.Sprintf("%d bytes", bytes)
	}
	return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20))
}
