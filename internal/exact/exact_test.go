package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func rat(v float64) *big.Rat     { return new(big.Rat).SetFloat64(v) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func diff(a, b float64) *big.Rat { return sub(rat(a), rat(b)) }

func ratCross(a, b, c, d Point) *big.Rat {
	return sub(mul(diff(b.X, a.X), diff(d.Y, c.Y)), mul(diff(b.Y, a.Y), diff(d.X, c.X)))
}

func ratDot(a, b, c, d Point) *big.Rat {
	return add(mul(diff(b.X, a.X), diff(d.X, c.X)), mul(diff(b.Y, a.Y), diff(d.Y, c.Y)))
}

// tied returns points of a small lattice, mapped so that its ties stay ties or become near ties, at any scale.
func tied(rng *rand.Rand) (ps [6]Point) {
	scales := []float64{1, 1, 0.1, 1e29, 5e-324, 1e-160, 0x1p-400, 0x1p-537, 1<<26 + 1}
	scale := scales[rng.IntN(len(scales))]
	shift := []float64{0, 0, 0, 0.3, 5e6, -1e-300}[rng.IntN(6)]
	mode := rng.IntN(5)
	for i := range ps {
		x, y := float64(rng.IntN(5)-2), float64(rng.IntN(5)-2)
		if mode == 0 {
			x, y = 0.6*x-0.8*y, 0.8*x+0.6*y
		}
		if mode == 1 {
			scale = scales[rng.IntN(len(scales))]
		}
		ps[i] = Point{x*scale + shift, y*scale + shift}
		if mode == 2 && rng.IntN(4) == 0 {
			ps[i].X = math.Nextafter(ps[i].X, 1)
		}
	}
	return ps
}

func TestEachStageOfCrossAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 20000 {
		p := tied(rng)
		a, b, c, d := p[0], p[1], p[2], p[3]
		want := ratCross(a, b, c, d).Sign()
		if s, sure := latticeCross(a, b, c, d); sure && s != want || wideCross(a, b, c, d) != want || Cross(a, b, c, d) != want {
			t.Fatalf("Cross%v is not %d at every stage", p[:4], want)
		}
		if got, want := Orient(a, b, c), ratCross(a, b, a, c).Sign(); got != want || Orient(b, c, a) != want || Orient(b, a, c) != -want {
			t.Fatalf("Orient%v = %d, want %d", p[:3], got, want)
		}
		if got, want := Dot(a, b, c, d), ratDot(a, b, c, d).Sign(); got != want {
			t.Fatalf("Dot%v = %d, want %d", p[:4], got, want)
		}
	}
}

func TestInCircleAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 4000 {
		p := tied(rng)
		d, det := p[3], new(big.Rat)
		for i := range 3 {
			det.Add(det, mul(ratDot(d, p[i], d, p[i]), ratCross(d, p[(i+1)%3], d, p[(i+2)%3])))
		}
		if got := InCircle(p[0], p[1], p[2], d); got != det.Sign() {
			t.Fatalf("InCircle%v = %d, want %d", p[:4], got, det.Sign())
		}
	}
}

func TestMeetAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 0))
	for range 6000 {
		p := tied(rng)
		l, m, n := Line{p[0], p[1]}, Line{p[2], p[3]}, Line{p[4], p[5]}
		across := ratCross(l.A, l.B, m.A, m.B)
		if across.Sign() == 0 {
			continue
		}
		at := new(big.Rat).Quo(ratCross(l.A, m.A, m.A, m.B), across)
		want := add(ratCross(n.A, n.B, n.A, l.A), mul(at, ratCross(n.A, n.B, l.A, l.B))).Sign()
		if got := MeetSide(l, m, n); got != want {
			t.Fatalf("MeetSide%v = %d, want %d", p, got, want)
		}
		if f, _ := at.Float64(); math.Abs(f) < 1e100 && !(math.Abs(MeetAt(l, m)-f) <= 0x1p-40*max(1, f*f)) {
			t.Fatalf("MeetAt%v = %v, want %v", p[:4], MeetAt(l, m), f)
		}
	}
}

func TestNumberAgreesWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 0))
	for range 2000 {
		p := tied(rng)
		n := NumberOf(p[0].X).Sub(NumberOf(p[1].X)).Mul(NumberOf(p[2].X)).Add(NumberOf(p[3].X))
		want := add(mul(diff(p[0].X, p[1].X), rat(p[2].X)), rat(p[3].X))
		if got, _ := n.Float().Rat(nil); got.Cmp(want) != 0 || n.Sign() != want.Sign() {
			t.Fatalf("%v: got %v, want %v", p[:4], got, want)
		}
	}
}

func TestPredicatesAllocateNothing(t *testing.T) {
	a, b, c := Point{-1e30, -1e30}, Point{5e-324, 5e-324}, Point{0.1, 0.1}
	sum := 0
	if n := testing.AllocsPerRun(10, func() {
		sum += Orient(a, b, c) + InCircle(a, b, Point{0, 1}, b) + MeetSide(Line{a, b}, Line{c, Point{1, 0}}, Line{a, c})
	}); n != 0 || sum != 0 {
		t.Errorf("%v allocations, and signs that sum to %d", n, sum)
	}
}

func BenchmarkOrient(b *testing.B) {
	for name, p := range map[string][3]Point{
		"filter": {{0, 0}, {1, 2}, {3, 1}}, "lattice": {{0, 0}, {1, 2}, {2, 4}}, "wide": {{0.1, 0.1}, {7.3, 7.3}, {1e9, 1e9}},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Orient(p[0], p[1], p[2])
			}
		})
	}
}
