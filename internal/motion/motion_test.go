package motion

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/shape"
	"github.com/viscount-geo/viscount/internal/synth"
	"github.com/viscount-geo/viscount/internal/trial"
)

func newMesh(t testing.TB, polygons [][][]exact.Point) *mesh.Mesh {
	t.Helper()
	m, err := mesh.New(t.Context(), polygons)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func newMovers(t testing.TB, m *mesh.Mesh, tracks [][]Fix, maxGap float64) *Movers {
	t.Helper()
	movers := NewMovers(m, maxGap, 0)
	if m.Triangles()%2 == 0 && m.Triangles() < 100 { // small cases would never draw a horizon
		movers.lookPrice = 0
	}
	for _, track := range tracks {
		if err := movers.Add(t.Context(), track, func(Fault) error { return nil }); err != nil {
			t.Fatal(err)
		}
	}
	return movers
}

func sightings(t testing.TB, movers *Movers, limits Limits, threads int) ([]Sighting, Work) {
	t.Helper()
	all, work, err := movers.Sightings(t.Context(), limits, threads)
	if err != nil {
		t.Fatal(err)
	}
	return all, work
}

// checkAt compares the sightings with the reference at one time, for the given pairs or else for all. They must agree,
// unless the time is within rounding of an event and not that of a fix.
func checkAt(t *testing.T, r *reference, all []Sighting, when *big.Rat, pair ...int) {
	t.Helper()
	now, isFloat := when.Float64()
	earlier, later := math.Nextafter(now, math.Inf(-1)), math.Nextafter(now, math.Inf(1))
	poses := make([]pose, len(r.tracks))
	for a := range poses {
		if pair == nil || slices.Contains(pair, a) {
			poses[a] = r.pose(a, when)
		}
	}
	for a := range poses {
		for b := range poses {
			if a == b || a > b && r.Angle == 0 || pair != nil && (a != pair[0] || b != pair[1]) {
				continue
			}
			var got, nearEnd bool
			first, _ := slices.BinarySearchFunc(all, Sighting{A: a, B: b, Start: math.Inf(-1)}, inOrder)
			for _, s := range all[first:] {
				if s.A != a || s.B != b {
					break
				}
				got = got || s.Start <= now && now <= s.End
				nearEnd = nearEnd || earlier <= s.Start && s.Start <= later || earlier <= s.End && s.End <= later
			}
			if got == r.sees(a, poses[a], poses[b]) {
				continue
			}
			atFix := isFloat && slices.ContainsFunc(slices.Concat(r.tracks[a], r.tracks[b]), func(f Fix) bool {
				return f.T == now
			})
			sees := func(t float64) bool { return r.sees(a, r.pose(a, rat(t)), r.pose(b, rat(t))) }
			if atFix || !(got && (nearEnd || sees(earlier) && sees(later)) || nearEnd && !isFloat) {
				t.Fatalf("at %v with %+v, %d sees %d: got %t\n%v\n%v", when, r.Limits, a, b, got, r.tracks[a], r.tracks[b])
			}
		}
	}
}

// checkEvents checks the order of the sightings, and the reference just either side of each end and in the middle.
func checkEvents(t *testing.T, r *reference, all []Sighting) {
	t.Helper()
	for i, s := range all {
		if p := all[max(i-1, 0)]; s.Start > s.End || i > 0 && (inOrder(p, s) >= 0 || p.A == s.A && p.B == s.B &&
			p.End >= s.Start) {
			t.Fatalf("%+v follows %+v", s, p)
		}
		checkAt(t, r, all, rat((s.Start+s.End)/2), s.A, s.B)
		for _, end := range []float64{s.Start, s.End} {
			for _, way := range []float64{math.Inf(-1), math.Inf(1)} {
				checkAt(t, r, all, rat(math.Nextafter(math.Nextafter(end, way), way)), s.A, s.B)
			}
		}
	}
}

// scale is the size of a lattice cell in a trial's scene, or about that.
func scale(m *mesh.Mesh) float64 {
	_, exponent := math.Frexp(m.Max.X - m.Min.X)
	return math.Ldexp(1, exponent-4)
}

func randomLimits(rng *rand.Rand, cell float64) (limits Limits) {
	if rng.IntN(3) == 0 {
		limits.Range = cell * []float64{1, 2, 2.5, 4, 5}[rng.IntN(5)]
	}
	if rng.IntN(3) == 0 {
		limits.Angle = []float64{1e-9, 60, 90, 90, 180, 200, 270, 360}[rng.IntN(8)]
	}
	return limits
}

func TestAgainstBrute(t *testing.T) {
	trial.Scenes(t, 64, false, func(t *testing.T, c trial.Case) {
		tracks := make([][]Fix, 4)
		sameClock, tick := c.Rand.IntN(3) == 0, []float64{1, 1, 1, 0.1}[c.Rand.IntN(4)]
		for a := range tracks {
			now := c.Rand.IntN(3)
			for _, p := range c.Inside.Walk(1 + c.Rand.IntN(12)) {
				if c.Rand.IntN(15) == 0 {
					p = c.Anywhere.Point().First()
				}
				tracks[a] = append(tracks[a], Fix{float64(now) * tick, p})
				if now++; !sameClock {
					now += c.Rand.IntN(3)
				}
			}
		}
		m := newMesh(t, c.Polygons)
		maxGap := []float64{2.5 * tick, math.Inf(1), math.Inf(1)}[c.Rand.IntN(3)]
		r := newReference(c.Brute, tracks, maxGap, randomLimits(c.Rand, scale(m)))
		all, _ := sightings(t, newMovers(t, m, tracks, maxGap), r.Limits, 2)
		checkEvents(t, r, all)
		for k := range 16 * 12 { // mere instants of sight fall on such fractions
			if k%12 == 0 {
				checkAt(t, r, all, rat(float64(k/12)*tick))
			} else {
				checkAt(t, r, all, mul(rat(tick), big.NewRat(int64(k), 12)))
			}
		}
	})
}

// crowd returns random walks of so many steps, each with a fix at every whole time or, if ragged, on its own clock.
func crowd(rng *rand.Rand, scene synth.Scene, m *mesh.Mesh, movers, steps int, reach float64, ragged bool) [][]Fix {
	tracer := mesh.Tracer{Mesh: m}
	sampler := synth.NewSampler(rng, scene, func(s shape.Shape) bool {
		_, inside := tracer.Contains(s)
		return inside
	})
	sampler.Reach, sampler.Uniform = reach, reach < 1
	tracks := make([][]Fix, movers)
	for a := range tracks {
		now, pace := 0.0, 1.0
		if ragged {
			now, pace = float64(rng.IntN(steps)), float64(1+rng.IntN(8))/4
		}
		for i, p := range sampler.Walk(steps + 1) {
			tracks[a] = append(tracks[a], Fix{now + float64(i)*pace, p})
		}
	}
	return tracks
}

// unpruned finds the sightings by walking every slab of every pair of runs.
func unpruned(m *Movers, limits Limits) []Sighting {
	s := newSearch(context.Background(), &timeline{movers: m}, limits)
	for _, a := range m.runs {
		for _, b := range m.runs {
			if from, to := max(m.start(a), m.start(b)), min(m.end(a), m.end(b)); a.mover < b.mover && from <= to {
				s.pair = [2]int{a.mover, b.mover}
				s.searchSteps(&stretch{first: a.first, last: a.last - 1}, &stretch{first: b.first, last: b.last - 1},
					from, to, known{near: limits.Range == 0})
			}
		}
	}
	slices.SortFunc(s.found, inOrder)
	return s.found
}

// Long tracks of short steps span many windows, and let floods settle most of them.
func TestPruningChangesNothing(t *testing.T) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 2))
		scene, reach := synth.Small(rng, false), []float64{0.1, 0.5, 1}[seed%3]
		if seed%4 == 0 {
			scene = synth.Floor(rng, 200)
		} else if seed%4 == 1 {
			scene = scene.Shifted()
		}
		m := newMesh(t, scene.Polygons)
		movers := newMovers(t, m, crowd(rng, scene, m, 8, 200, reach, seed%2 == 0), math.Inf(1))
		limits := Limits{Range: randomLimits(rng, scale(m)).Range}
		want := unpruned(movers, limits)
		for _, threads := range []int{1, 3} {
			if got, _ := sightings(t, movers, limits, threads); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %d threads: %d sightings differ from the %d wanted", seed, threads, len(got), len(want))
			}
		}
	}
}

func TestWorkFollowsTheAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	scene := synth.Floor(rng, 3000)
	m := newMesh(t, scene.Polygons)
	work := func(tracks [][]Fix) Work {
		_, w := sightings(t, newMovers(t, m, tracks, math.Inf(1)), Limits{}, 1)
		return w
	}
	const movers, steps = 400, 100
	if w := work(crowd(rng, scene, m, movers, steps, 0.1, false)); w.Slabs+w.Pairs > movers*movers/2*steps/100 ||
		w.Exact > w.Slabs/100 {
		t.Errorf("movers in separate rooms cost %+v", w)
	}

	relay := crowd(rng, scene, m, 2000, 3, 0.1, false)
	for a, track := range relay {
		for i := range track {
			track[i].T += float64(4 * a)
		}
	}
	if w := work(relay); w.Pairs+w.Slabs > 0 || w.Triangles > 500*2000 {
		t.Errorf("movers that never share a moment cost %+v", w)
	}
}

func TestSurds(t *testing.T) {
	var surds []surd
	var values []float64
	for k := range 7 * 19 * 2 {
		whole, square, divisor := float64(k%7-3), float64(k/7%19-9), float64(1+k/7/19)
		surds = append(surds, surd{exact.NumberOf(whole), exact.NumberOf(square), exact.NumberOf(divisor)})
		values = append(values, (whole+math.Copysign(math.Sqrt(math.Abs(square)), square))/divisor)
	}
	for i, x := range surds {
		if math.Abs(x.round()-values[i]) > 1e-15 {
			t.Errorf("surd %d rounds to %v, not %v", i, x.round(), values[i])
		}
		for j, y := range surds {
			// Such small surds are equal, or far more than rounding apart.
			if want := int(max(-1, min(1, (values[i]-values[j])*1e9))); x.compare(y) != want {
				t.Fatalf("%v against %v is not %d", values[i], values[j], want)
			}
		}
	}
}

func TestCancel(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	scene := synth.Comb(20)
	m := newMesh(t, scene.Polygons)
	movers := newMovers(t, m, crowd(rng, scene, m, 3, 3, 1, false), 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := movers.Sightings(ctx, Limits{}, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
