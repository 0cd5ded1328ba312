package draw

import (
	"image"
	"image/color"
)

// The page is pageWidth units wide at every resolution, with y downwards.
const pageWidth = 800

// The widths, in pixels, that a picture may have.
const (
	MinWidth     = 200
	DefaultWidth = 1600
	MaxWidth     = 6400
)

// A Picture is a figure laid out: marks on a white page, from the bottom up.
type Picture struct {
	title  string
	height float64
	zoom   float64 // pixels a unit
	marks  []mark
}

// A mark can add itself to either format.
type mark interface {
	svg(w *svgWriter)
	raster(c *canvas)
}

type point struct{ x, y float64 }

type rect struct{ x0, y0, x1, y1 float64 }

func (r rect) width() float64  { return r.x1 - r.x0 }
func (r rect) height() float64 { return r.y1 - r.y0 }
func (r rect) ring() []point {
	return []point{{r.x0, r.y0}, {r.x1, r.y0}, {r.x1, r.y1}, {r.x0, r.y1}}
}
func (r rect) grown(by float64) rect { return rect{r.x0 - by, r.y0 - by, r.x1 + by, r.y1 + by} }
func (r rect) holds(p point) bool    { return r.x0 <= p.x && p.x <= r.x1 && r.y0 <= p.y && p.y <= r.y1 }
func (r rect) overlaps(s rect) bool  { return r.x0 < s.x1 && s.x0 < r.x1 && r.y0 < s.y1 && s.y0 < r.y1 }

// A fill paints where its rings wind round.
type fill struct {
	rings  [][]point
	colour color.NRGBA
}

// A stroke paints along open lines, with round ends and joins.
type stroke struct {
	lines  [][]point
	width  float64
	colour color.NRGBA
}

type dots struct {
	centres []point
	radius  float64
	colour  color.NRGBA
}

// A text is one line. Its anchor is on the baseline, the fraction align of the way along it.
type text struct {
	at      point
	content string
	size    float64
	align   float64
	bold    bool
	colour  color.NRGBA
}

const (
	left   = 0
	centre = 0.5
	right  = 1
)

// A bitmap is stretched over a rectangle, with sharp cells.
type bitmap struct {
	over  rect
	cells *image.NRGBA
}

func (p *Picture) add(marks ...mark) { p.marks = append(p.marks, marks...) }

func (p *Picture) line(width float64, colour color.NRGBA, through ...point) {
	p.add(stroke{[][]point{through}, width, colour})
}

func (p *Picture) frame(r rect) { p.line(0.7, ink, closed(r.ring())...) }

// write adds plain text.
func (p *Picture) write(x, y, align float64, content string) {
	p.add(text{at: point{x, y}, content: content, size: textSize, align: align, colour: ink})
}

func closed(ring []point) []point { return append(ring[:len(ring):len(ring)], ring[0]) }
