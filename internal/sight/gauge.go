package sight

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// sceneMargin bounds the error of a length in the frame of a whole scene, where a few dozen roundings cost 2^-53 each.
const sceneMargin = 0x1p-44

// unit is a scale under which no distance in the scene is much above 1.
func unit(m *mesh.Mesh) float64 { return 1 / max(m.Max.X-m.Min.X+(m.Max.Y-m.Min.Y), 0x1p-900) }

// A Gauge is the filter for the length of a beam's sightlines, in a frame that is shifted and scaled.
type Gauge struct {
	Kind         Kind
	Apex, Normal exact.Point // Normal is that of the beam's front
	Reach        float64

	origin, up     exact.Point // up is the base's normal
	scale          float64
	height, margin float64 // of the apex above the base; and on the error of any length
	fronted        bool
}

// Gauge returns the beam's gauge in a frame. The margin bounds the error of the places that it will be given, and is at
// least 2^-47 of the scene's diameter in that frame.
func (b *Beam) Gauge(origin exact.Point, scale, margin float64) Gauge {
	g := Gauge{Kind: b.Kind, Normal: b.Front.Normal(), Reach: b.Reach * scale,
		origin: origin, scale: scale, margin: margin, fronted: b.Front.Cuts()}
	if g.Apex = g.place(b.Front.At); b.Kind == Pivot || b.Kind == Patch {
		base := leftOf(b.Base)
		g.up = base.Normal()
		g.height = dot(g.up, minus(g.Apex, g.place(b.Base.A)))
	}
	return g
}

func (g *Gauge) place(p exact.Point) exact.Point {
	return exact.Point{X: (p.X - g.origin.X) * g.scale, Y: (p.Y - g.origin.Y) * g.scale}
}

// Judge reports whether all the points within a radius of the segment ab are surely inside the beam's front and its
// reach, and whether surely none is.
func (g *Gauge) Judge(a, b exact.Point, radius float64) (all, none bool) {
	a, b, radius = minus(a, g.Apex), minus(b, g.Apex), radius+g.margin
	riseA, riseB := dot(g.Normal, a), dot(g.Normal, b)
	low, high := min(riseA, riseB)-radius, max(riseA, riseB)+radius
	if high < 0 {
		return false, true
	}
	if g.Kind == Patch {
		aboveA, aboveB := dot(g.up, a)+g.height, dot(g.up, b)+g.height
		return min(aboveA, aboveB) > radius && (low > 0 || !g.fronted), max(aboveA, aboveB) < -radius
	}
	least, most := low, high
	if g.Kind != Sheet {
		farA, farB := math.Sqrt(dot(a, a))+radius, math.Sqrt(dot(b, b))+radius
		least, most = max(math.Sqrt(squaredGap(a, b))-radius, 0), max(farA, farB)
		if g.Kind == Pivot { // from the base to the apex, a sightline takes the height times its run over its rise
			least += max(g.height-g.margin, 0) * max(least/high, 1)
			if most += (g.height + g.margin) * max(farA/(riseA-radius), farB/(riseB-radius)); low <= 0 {
				most = math.Inf(1)
			}
		}
	}
	return most <= g.Reach && (low > 0 || !g.fronted), least > g.Reach
}

// Disc reports whether the gauge is just a disc about its apex. If so, a point is surely in it if its squared distance
// is below inner, and surely not if it is above outer.
func (g *Gauge) Disc() (inner, outer float64, is bool) {
	inner, outer = max(g.Reach-g.margin, 0), g.Reach+g.margin
	return inner * inner, outer * outer, g.Kind == Fan && !g.fronted
}

// search halves the outer stretch of l until it finds a point of the inner one that is in reach, or none can be.
func (g *Gauge) search(l exact.Line, inner, outer stretch, budget *int) (found, sure bool) {
	if _, none := g.Judge(l.At(outer.from), l.At(outer.to), 0); none {
		return false, true
	}
	middle := (outer.from + outer.to) / 2
	if inner.from <= inner.to {
		p := l.At(min(max(middle, inner.from), inner.to))
		if all, _ := g.Judge(p, p, 0); all {
			return true, true
		}
	}
	if *budget--; *budget <= 0 || l.A == l.B {
		return false, false
	}
	if found, sure = g.search(l, inner, stretch{outer.from, middle}, budget); found || !sure {
		return found, sure
	}
	return g.search(l, inner, stretch{middle, outer.to}, budget)
}

// squaredGap is the square of the distance from the origin to the segment ab, rounded.
func squaredGap(a, b exact.Point) float64 {
	d := minus(b, a)
	switch ahead, length := -dot(a, d), dot(d, d); {
	case ahead >= length:
		a = b
	case ahead > 0:
		t := ahead / length
		a = exact.Point{X: a.X + t*d.X, Y: a.Y + t*d.Y}
	}
	return dot(a, a)
}

func minus(a, b exact.Point) exact.Point { return exact.Point{X: a.X - b.X, Y: a.Y - b.Y} }
func dot(a, b exact.Point) float64       { return a.X*b.X + a.Y*b.Y }
