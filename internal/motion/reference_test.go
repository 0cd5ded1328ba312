package motion

import (
	"math/big"

	"github.com/viscount-geo/viscount/internal/brute"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/shape"
)

// A reference answers for one moment at a time, from the definitions. Its tracks are sorted, without repeated times.
type reference struct {
	Limits
	scene  *brute.Scene
	tracks [][]Fix
	steps  [][]bool // whether the mover is present from each fix to the next
}

func newReference(scene *brute.Scene, tracks [][]Fix, maxGap float64, limits Limits) *reference {
	r := &reference{Limits: limits, scene: scene, tracks: tracks}
	for _, track := range tracks {
		steps := make([]bool, len(track))
		for i := 1; i < len(track); i++ {
			steps[i-1] = track[i].T-track[i-1].T <= maxGap && scene.Contains(shape.Of(track[i-1].At, track[i].At))
		}
		r.steps = append(r.steps, steps)
	}
	return r
}

func rat(v float64) *big.Rat     { return new(big.Rat).SetFloat64(v) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// A pose is where a mover is, and the steps that it is on. A lone fix counts as the step that it would begin.
type pose struct {
	at    *brute.Point // nil if it is absent
	steps []int
}

func (r *reference) pose(mover int, t *big.Rat) (p pose) {
	track := r.tracks[mover]
	rounded, _ := t.Float64()
	for i, present := range r.steps[mover] {
		if present && track[i].T <= rounded && rounded <= track[i+1].T {
			share := sub(t, rat(track[i].T))
			share.Quo(share, sub(rat(track[i+1].T), rat(track[i].T)))
			if share.Sign() >= 0 && share.Cmp(rat(1)) <= 0 {
				p = pose{brute.Along(brute.At(track[i].At), brute.At(track[i+1].At), share), append(p.steps, i)}
			}
		}
		if at := track[i].At; p.at == nil && track[i].T == rounded && t.Cmp(rat(rounded)) == 0 &&
			r.scene.ContainsPoint(brute.At(at)) {
			p = pose{brute.At(at), []int{i}}
		}
	}
	return p
}

// heading returns the latest step of travel up to the given one, or else the first, or else -1.
func (r *reference) heading(mover, step int) int {
	heading := -1
	for i, present := range r.steps[mover] {
		if present && r.tracks[mover][i].At != r.tracks[mover][i+1].At && (i <= step || heading < 0) {
			heading = i
		}
	}
	return heading
}

// sees reports whether a mover with the first pose sees one with the second.
func (r *reference) sees(mover int, p, q pose) bool {
	if p.at == nil || q.at == nil || !r.scene.SeesPoint(p.at, q.at) {
		return false
	}
	if r.Limits == (Limits{}) {
		return true
	}
	x, y := sub(q.at.X(), p.at.X()), sub(q.at.Y(), p.at.Y())
	if r.Range != 0 && add(mul(x, x), mul(y, y)).Cmp(mul(rat(r.Range), rat(r.Range))) > 0 {
		return false
	}
	for _, step := range p.steps {
		i := r.heading(mover, step)
		if r.Angle == 0 || r.Angle == 360 || i < 0 {
			return true
		}
		from, to := r.tracks[mover][i].At, r.tracks[mover][i+1].At
		dx, dy := sub(rat(to.X), rat(from.X)), sub(rat(to.Y), rat(from.Y))
		ahead, aside := add(mul(dx, x), mul(dy, y)), sub(mul(dx, y), mul(dy, x))
		half := exact.Direction(r.Angle / 2)
		if mul(aside.Abs(aside), rat(half.Y)).Cmp(mul(ahead, rat(half.X))) <= 0 {
			return true
		}
	}
	return false
}
