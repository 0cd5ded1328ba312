package sqds

import (
	"context"
	"math"
	"time"

	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// Estimate forecasts the cost of [Build], and of scattered queries of the given kind, from the pockets of a few
// objects, in O(n) time. It leaves out the cutting trees, which are built only where they repay.
func Estimate(ctx context.Context, m *mesh.Mesh, objects *shape.Set, queries shape.Kind) (method.Cost, error) {
	const samples = 16
	s := newSurveyor(m, sight.NewMap(m, nil, nil))
	var sampled, windows, visits float64
	for i := 0; i < min(samples, objects.Len()) && (i < 2 || visits < 1<<15) && ctx.Err() == nil; i++ {
		// A stride of 7 spreads even the first few over the whole list.
		windows += float64(len(s.survey(objects.At(i * 7 % samples * objects.Len() / samples))))
		sampled, visits = sampled+1, visits+float64(s.visits)
	}
	n, each := float64(len(m.Points)), windows/max(sampled, 1)
	windows = each * float64(objects.Len())
	visits *= float64(objects.Vertices()) / max(sampled, 1)

	// The rest is fitted to real coasts. The sheaves of a triangle level off, as new windows fall into old pencils.
	sheaves := min(2.5*each, math.Sqrt(windows)/12)
	misses := max(1, math.Log2(1+windows/1e5)) // searches slow down as they leave the caches
	query := 200 + min(sheaves, fewPencils)*(20+2*misses*math.Log2(2+windows/n/10))
	if queries > shape.Point {
		query = 2*query + 100*math.Log2(n)*misses
	}
	scene := 45 * n * math.Log2(n)
	return method.Cost{
		Build: time.Duration(scene + 70*visits + 350*windows),
		Scene: time.Duration(scene),
		Query: time.Duration(query),
		Least: int64(470*n + 40*windows + 24*min(windows, 20*n)),
	}, ctx.Err()
}
