package draw

import (
	"cmp"
	"math"
	"slices"

	"github.com/viscount-geo/viscount"
)

const (
	labelHeight = 16
	labelGap    = 10 // from its point
)

// besides are the places tried round a point, in half-widths and half-heights of the label.
var besides = []point{{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}}

// labels puts each label at the first place near its point that is in the panel and clear of what is taken. A label
// that has to stand off gets a line to its point, which passes under no other label. It covers what is spared
// only to stay beside its point.
func (p *Picture) labels(v view, labels []Label, taken, spared []rect) {
	inner := v.on.grown(-2)
	var plates []rect
	for _, l := range labels {
		t := text{content: l.Text, size: textSize - 1, bold: true, align: centre, colour: ink}.fitted(140)
		t.content += l.Note
		at, room := v.place(l.At), 0.0
		if l.Within != nil {
			at, room = v.widest(l.Within, taken)
		}
		if !v.on.holds(at) {
			continue
		}
		half := t.width()/2 + 5
		tries := places(at, half, room > 6, l.Within != nil)
		covers := func(c place) bool { return c.leader != nil || slices.ContainsFunc(spared, c.plate.overlaps) }
		for _, c := range append(slices.DeleteFunc(slices.Clone(tries), covers), tries...) {
			r, leader := c.plate, c.leader
			if !inner.holds(point{r.x0, r.y0}) || !inner.holds(point{r.x1, r.y1}) || slices.ContainsFunc(taken, r.overlaps) {
				continue
			}
			if leader != nil {
				trail := sketch{paths: [][]point{leader}}.footprint()
				if slices.ContainsFunc(trail, func(s rect) bool { return slices.ContainsFunc(plates, s.overlaps) }) {
					continue
				}
				taken = append(taken, trail...)
				p.line(0.7, ink, leader...)
			}
			taken, plates = append(taken, r.grown(1)), append(plates, r.grown(-3))
			middle, straight := point{r.x0 + half, r.y0 + labelHeight/2}, max(half-labelHeight/2, 0.5)
			p.line(labelHeight, faint(white, 0.88), point{middle.x - straight, middle.y}, point{middle.x + straight, middle.y})
			t.at = point{middle.x, middle.y + 4.2}
			p.add(t)
			break
		}
	}
}

// A place is where a label might go, with its line to its point if it needs one.
type place struct {
	plate  rect
	leader []point
}

// places lists those to try for a label of a point, nearest first.
func places(at point, half float64, onTop, alwaysLead bool) (all []place) {
	plate := func(dx, dy float64) rect {
		return rect{at.x + dx - half, at.y + dy - labelHeight/2, at.x + dx + half, at.y + dy + labelHeight/2}
	}
	if onTop {
		all = append(all, place{plate: plate(0, 0)})
	}
	for reach := float64(labelGap); reach < 90; reach += 7 {
		for _, d := range besides {
			gap := reach / math.Hypot(d.x, d.y)
			c := place{plate: plate(d.x*(half+gap), d.y*(labelHeight/2+gap))}
			if end := gap + 2.4*math.Abs(d.x*d.y); alwaysLead || reach > labelGap { // to the round corner
				c.leader = []point{at, {at.x + d.x*end, at.y + d.y*end}}
			}
			all = append(all, c)
		}
	}
	return all
}

// Anchor is a place on a shape for its label.
func Anchor(s viscount.Shape) (at viscount.Point) {
	members(s, func(p viscount.Point) { at = p }, func(p viscount.Path) {
		a, b := p[(len(p)-1)/2], p[len(p)/2]
		at = viscount.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}
	}, func(p viscount.Polygon) {
		if len(p) > 0 {
			at = slices.MaxFunc(p[0], func(a, b viscount.Point) int { return cmp.Compare(a.Y, b.Y) })
		}
	})
	return at
}

// widest is a place in the shown part of a shape's polygons that is far from their outlines and from what is taken, and
// how far. It tries the middle of each stretch of some level lines. The place is off the page if there is none.
func (v view) widest(s viscount.Shape, taken []rect) (best point, room float64) {
	const lines = 24
	best, room = point{-1, -1}, -1
	v.tolerance = 1
	for _, rings := range v.sketch(Layer{Style: Region, Shapes: []viscount.Shape{s}}).areas {
		for _, ring := range rings {
			low, high := math.Inf(1), math.Inf(-1)
			for _, p := range ring {
				low, high = min(low, p.y), max(high, p.y)
			}
			for k := range lines {
				y := low + (high-low)*(float64(k)+0.5)/lines
				for xs := crossings(ring, y); len(xs) > 1; xs = xs[2:] {
					for _, t := range []float64{0.5, 0.25, 0.75} {
						p := point{xs[0] + t*(xs[1]-xs[0]), y}
						if r := clearance(p, ring, taken, room); r > room {
							best, room = p, r
						}
					}
				}
			}
		}
	}
	return best, room
}

func crossings(ring []point, y float64) (xs []float64) {
	for i, b := range ring[1:] {
		if a := ring[i]; a.y <= y != (b.y <= y) {
			xs = append(xs, a.x+(y-a.y)/(b.y-a.y)*(b.x-a.x))
		}
	}
	slices.Sort(xs)
	return xs
}

// clearance is the distance from p to the ring and the rectangles, or anything up to enough if it is no more than that.
func clearance(p point, ring []point, taken []rect, enough float64) float64 {
	least := math.Inf(1)
	for _, r := range taken {
		least = min(least, math.Hypot(max(0, r.x0-p.x, p.x-r.x1), max(0, r.y0-p.y, p.y-r.y1)))
	}
	for i := 1; i < len(ring) && least > enough; i++ {
		least = min(least, math.Sqrt(squaredDistance(p, ring[i-1], ring[i])))
	}
	return least
}

// footprint is small squares that cover a sketch's points and lines.
func (s sketch) footprint() (squares []rect) {
	const step = 4
	for _, p := range s.points {
		squares = append(squares, rect{p.x, p.y, p.x, p.y}.grown(6.5))
	}
	for _, path := range slices.Concat(s.paths, s.outlines) {
		for i, b := range path[1:] {
			a := path[i]
			n := math.Ceil(math.Hypot(b.x-a.x, b.y-a.y)/step) + 1
			for k := 0.0; k <= n; k++ {
				x, y := a.x+k/n*(b.x-a.x), a.y+k/n*(b.y-a.y)
				squares = append(squares, rect{x, y, x, y}.grown(step/2))
			}
		}
	}
	return squares
}
