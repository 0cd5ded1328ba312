package cutting

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
)

// Cones from the left of the y axis pass through it, and segments lie on it or to its right.
func TestSegmentsMeetLinesAndCones(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for name, place := range maps {
		for round := range 8 {
			at := func(x int) exact.Point { return place(float64(x), float64(rng.IntN(9)-4)) }
			domain := []exact.Point{place(0, -5), place(5, -5), place(5, 5), place(0, 5)}
			var lines, lefts, rights []exact.Line
			for range round * 15 {
				apex := at(-1 - rng.IntN(4))
				l, r := exact.Line{A: apex, B: at(0)}, exact.Line{A: apex, B: at(0)}
				if l.Side(r.B) > 0 {
					l, r = r, l
				}
				lefts, rights = append(lefts, l), append(rights, r)
				if l = (exact.Line{A: at(rng.IntN(4)), B: at(rng.IntN(4))}); l.A != l.B {
					lines = append(lines, l)
				}
			}
			slopes, cones := NewSlopes(slices.Clone(lines), domain), NewCones(slices.Clone(lefts), slices.Clone(rights), domain)
			refined(t, Budget{Bytes: 1 << (14 + round), Leaf: 1 + rng.IntN(12), Threads: 1}, &slopes.Lines, &cones.Lefts.Lines, &cones.Rights.Lines)
			for range 100 {
				p, q := at(rng.IntN(5)), at(rng.IntN(5))
				wantLines, wantCones := 0, 0
				for _, l := range lines {
					wantLines += int(bit(l.Side(p)*l.Side(q) <= 0))
				}
				for i, l := range lefts {
					r := rights[i]
					holdsP := l.Side(p) <= 0 && r.Side(p) >= 0
					wantCones += int(bit(holdsP || l.Side(p)*l.Side(q) <= 0 || r.Side(p)*r.Side(q) <= 0))
				}
				if a, b := slopes.Meeting(p, q, new(Work)), cones.Meeting(p, q, new(Work)); a != wantLines || b != wantCones {
					t.Fatalf("%s %d: %v to %v meets %d lines and %d cones, want %d and %d", name, round, p, q, a, b, wantLines, wantCones)
				}
			}
		}
	}
}

func TestASegmentTestsFewLines(t *testing.T) {
	const m, leaf = 2000, 32
	rng := rand.New(rand.NewPCG(4, 0))
	point := func() exact.Point { return pt(2*rng.Float64()-1, 2*rng.Float64()-1) }
	lines := make([]exact.Line, m)
	for i := range lines {
		lines[i] = exact.Line{A: point(), B: point()}
	}
	slopes := NewSlopes(lines, unitSquare)
	refined(t, Budget{Bytes: 1 << 30, Leaf: leaf, Threads: 1}, &slopes.Lines)
	for range 200 {
		var w Work
		if slopes.Meeting(point(), point(), &w); w.Tests > 4*leaf || w.Cells > 200 {
			t.Fatalf("among %d lines, a segment took %+v", m, w)
		}
	}
}
