package viscount

import (
	"context"

	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
)

// chooseIndex builds the index for Auto.
func (s *Scene) chooseIndex(ctx context.Context, objects *shape.Set, _ []Shape, c method.Config) (*Index, error) {
	ix, err := s.newIndex(ctx, &recipes[0], objects, c)
	if err == nil {
		ix.stats.Reason = "it covers every scene and shape"
	}
	return ix, err
}
