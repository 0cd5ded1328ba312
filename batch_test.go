package viscount

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

func TestPointsCountedTogetherKeepTheirAnswersAndFaults(t *testing.T) {
	trial.Scenes(t, 4, true, func(t *testing.T, c trial.Case) {
		s, objects, queries := caseScene(t, c), drawShapes(c, 100, shape.Connected), []Shape{Path{}}
		for range 200 {
			queries = append(queries, unflatten(c.Anywhere.Point()))
		}
		want := must(must(NewIndex(t.Context(), s, objects, Options{Method: Walk})).CountAll(t.Context(), queries))
		ix := must(NewIndex(t.Context(), s, objects, Options{Method: Arrangement}))
		if got := must(ix.CountAll(t.Context(), queries)); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
		_, err := ix.CountAll(t.Context(), []Shape{queries[1], Point{math.NaN(), 0}})
		if _, ok := errors.AsType[*ShapeError](err); !ok {
			t.Errorf("a point that is not a number gave %v", err)
		}
	})
}
