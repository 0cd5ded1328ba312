package sqds

import (
	"math"

	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/sight"
)

// A Cost is a forecast for the structure without cutting trees, good to a factor of about two.
type Cost struct {
	PrepareNanos float64 // for Prepare, which runs on one core
	BuildNanos   float64 // for the rest of Build, summed over the cores
	PointNanos   float64 // for each point query
	SegmentNanos float64 // for each segment query
	Bytes        int64   // the least memory
}

// Estimate forecasts the cost for connected objects in the simple scene m from a few of them, in O(n) time.
func Estimate(m *mesh.Mesh, objects *shape.Set) Cost {
	n, count := float64(len(m.Points)), float64(objects.Len())
	var windows, visits float64
	if sampled := min(objects.Len(), 1+objects.Len()/64, 16); sampled > 0 {
		s := newSurveyor(m, sight.NewMap(m, nil, nil))
		for i := range sampled {
			windows += float64(len(s.survey(objects.At(i*objects.Len()/sampled)))) * count / float64(sampled)
			visits += float64(s.visits) * count / float64(sampled)
		}
	}
	if objects.Kind() > shape.Point {
		visits *= 1.5 * float64(objects.Vertices()) / count / 2
	}
	// The rest is fitted to real coasts. The sheaves of a triangle level off, as new windows fall into old pencils.
	sheaves := min(2.5*windows/max(count, 1), math.Sqrt(windows)/12)
	misses := max(1, math.Log2(1+windows/2e5)) // searches slow down as they leave the caches
	search := sheaves * (20 + 3*misses*math.Log2(2+windows/n/10))
	return Cost{
		PrepareNanos: 45 * n * math.Log2(n),
		BuildNanos:   60*visits + 300*windows + 100*n,
		PointNanos:   200 + search,
		SegmentNanos: 100*math.Log2(n)*misses + 2*search,
		Bytes:        int64(410*n + 44*windows + 24*min(windows, 20*n)),
	}
}
