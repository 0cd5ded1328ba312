package walk

import (
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

func build(t testing.TB, polygons [][][]exact.Point, objects *shape.Set) *Index {
	t.Helper()
	m, err := mesh.New(t.Context(), polygons)
	if err != nil {
		t.Fatal(err)
	}
	ix, err := Build(t.Context(), m, objects, method.Config{Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	return ix
}

func TestAgreesWithBrute(t *testing.T) {
	for name, spec := range map[string]trial.Spec{
		"any":    {ObjectKind: shape.Multi, QueryKind: shape.Multi, Scenes: 12},
		"sparse": {ObjectKind: shape.Segment, QueryKind: shape.Segment, Objects: 3, Queries: 30, Scenes: 12},
	} {
		t.Run(name, func(t *testing.T) {
			trial.Index(t, spec, func(polygons [][][]exact.Point, objects *shape.Set) (method.Index, error) {
				return build(t, polygons, objects), nil
			})
		})
	}
}
