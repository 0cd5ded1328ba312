package viscount

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/trial"
)

func TestCheckAndSeesAgreeWithBrute(t *testing.T) {
	trial.Scenes(t, 32, false, func(t *testing.T, c trial.Case) {
		s := caseScene(t, c)
		for range 40 {
			a := c.Anywhere.Shape(shape.Multi)
			if err := s.Check(unflatten(a)); (err == nil) != c.Brute.Contains(a) {
				t.Fatalf("Check(%s) = %v", trial.WKT(a), err)
			}
			a, b := c.Inside.Shape(shape.Multi), c.Inside.Shape(shape.Segment)
			if got := must(s.Sees(unflatten(a), unflatten(b))); got != c.Brute.Sees(a, b) {
				t.Fatalf("Sees(%s, %s) = %v", trial.WKT(a), trial.WKT(b), got)
			}
		}
	})
}

func TestSightIsSymmetricAndReflexive(t *testing.T) {
	trial.Scenes(t, 80, false, func(t *testing.T, c trial.Case) {
		shapes := drawShapes(c, 50, shape.Multi)
		seen := lists(must(NewIndex(t.Context(), caseScene(t, c), shapes, Options{Method: Walk})), shapes)
		for i := range shapes {
			for j := range i + 1 {
				if forth := slices.Contains(seen[i], j); forth != slices.Contains(seen[j], i) || i == j && !forth {
					t.Fatalf("%v and %v", shapes[i], shapes[j])
				}
			}
		}
	})
}

// In a simple scene a connected shape sees one interval of a segment pq, so for s on it, pq = ps + sq - s.
func TestSplitting(t *testing.T) {
	split := 0
	trial.Scenes(t, 40, true, func(t *testing.T, c trial.Case) {
		ix := must(NewIndex(t.Context(), caseScene(t, c), drawShapes(c, 40, shape.Connected), Options{Method: Walk}))
		for range 30 {
			pq := unflatten(c.Inside.Segment()).(Path)
			p, q := pq[0], pq[1]
			s := Point{(p.X + q.X) / 2, (p.Y + q.Y) / 2}
			if exact.Orient(p.exact(), q.exact(), s.exact()) != 0 {
				continue
			}
			split++
			if must(ix.Count(pq)) != must(ix.Count(Path{p, s}))+must(ix.Count(Path{s, q}))-must(ix.Count(s)) {
				t.Fatalf("%v, split at %v", pq, s)
			}
		}
	})
	if split < 100 {
		t.Errorf("only %d segments had their middle on them", split)
	}
}

func TestAnswersSurviveExactMapsAndReordering(t *testing.T) {
	trial.Scenes(t, 24, false, func(t *testing.T, c trial.Case) {
		s, objects, queries := caseScene(t, c), drawShapes(c, 30, shape.Multi), drawShapes(c, 20, shape.Multi)
		want := lists(must(NewIndex(t.Context(), s, objects, Options{})), queries)
		// Scaling must neither pass the largest coordinate nor round the smallest.
		power := 20
		if info := s.Info(); max(info.Max.X, -info.Min.X) > 1e15 {
			power = -300
		}
		for name, f := range map[string]func(Point) Point{
			"mirror":    func(p Point) Point { return Point{-p.X, p.Y} },
			"transpose": func(p Point) Point { return Point{p.Y, p.X} },
			"stretch":   func(p Point) Point { return Point{math.Ldexp(p.X, power), p.Y} },
		} {
			var parts []Polygon
			for _, part := range slices.Backward(s.Polygons()) {
				part = mapVertices(part, f, 0).(Polygon)
				slices.Reverse(part[1:])
				for i, ring := range part {
					k := c.Rand.IntN(len(ring))
					part[i] = slices.Concat(ring[k:], ring[:k])
				}
				parts = append(parts, part)
			}
			moved := mapVertices(Multi(objects), f, 0).(Multi)
			slices.Reverse(moved)
			ix := must(NewIndex(t.Context(), must(NewScene(t.Context(), parts...)), moved, Options{}))
			got := lists(ix, mapVertices(Multi(queries), f, 0).(Multi))
			for _, seen := range got {
				slices.Reverse(seen)
				for i := range seen {
					seen[i] = len(objects) - 1 - seen[i]
				}
			}
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%s: got %v, want %v", name, got, want)
			}
		}
	})
}

func TestSnapEndsInsideAndNoFartherThanAVertex(t *testing.T) {
	trial.Scenes(t, 24, false, func(t *testing.T, c trial.Case) {
		s := caseScene(t, c)
		for range 50 {
			p := unflatten(c.Anywhere.Point()).(Point)
			moved, distance := s.Snap(p)
			if err := s.Check(moved); err != nil || (moved == p) != (s.Check(p) == nil) {
				t.Fatalf("%v snaps to %v: %v", p, moved, err)
			}
			for _, v := range s.mesh.Points {
				if distance > 1.001*math.Hypot(v.X-p.X, v.Y-p.Y) && distance > 1e-300 {
					t.Fatalf("%v snaps to %v, but %v is nearer", p, moved, v)
				}
			}
		}
	})
}
