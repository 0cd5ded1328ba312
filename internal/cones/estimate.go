package cones

import (
	"context"
	"math"
	"time"

	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
	"github.com/viscount-geo/viscount/internal/shape"
)

// Estimate forecasts the cost of [Build] and its queries from the sizes alone, in O(1) time. The constants are fitted to
// scattered points off real coasts, where boxes serve and the budget beyond the least hardly matters.
func Estimate(ctx context.Context, m *mesh.Mesh, objects *shape.Set, _ method.Config) (method.Cost, error) {
	n, count := float64(len(m.Points)), float64(objects.Len())
	cones := count * min(math.Log2(n), 9)
	return method.Cost{
		Build: time.Duration(35*n*math.Log2(n) + cones*(150+10*math.Log2(1+count))),
		Query: time.Duration(90*math.Log2(n) + 4.5*math.Pow(count, 2.0/3)),
		Least: int64(200*n + 50*count + 29*cones),
	}, ctx.Err()
}
