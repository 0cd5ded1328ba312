package draw

import (
	"math"
	"slices"

	"github.com/viscount-geo/viscount"
)

// A Figure is one or two maps of a scene, with what explains them below.
type Figure struct {
	Title    string
	Scene    []viscount.Polygon
	Unit     Unit
	Panels   []Panel
	Timeline *Timeline
	Table    [][]string // a header, then rows; the first column is text and the others are numbers
	Notes    []string
}

// A Unit is the length on the ground of a step of 1 in X and in Y.
type Unit struct {
	X, Y   float64
	Metres bool // whether those lengths are known to be metres
}

// Length puts a length on the ground into words.
func (u Unit) Length(v float64) string {
	switch {
	case u.Metres && v >= 1000:
		return Number(v/1000) + " km"
	case u.Metres:
		return Number(v) + " m"
	case v == 1:
		return "1 unit"
	}
	return Number(v) + " units"
}

// A Panel is one map.
type Panel struct {
	Caption string
	Window  *Box // what to show, with positive width and height; nil for all of the scene
	Heat    *Heat
	Layers  []Layer // from the bottom up
	Labels  []Label // in order of importance: one for which there is no room is left out
}

// A Layer is shapes in one style. It is in the legend if it has a name.
type Layer struct {
	Name   string
	Style  Style
	Shapes []viscount.Shape
}

// A Label is text beside a place, or in the widest part of a shape's polygons.
type Label struct {
	At         viscount.Point
	Within     viscount.Shape // if not nil, instead of At
	Text, Note string         // the note follows the text, and is never cut short
}

const (
	margin       = 16
	contentWidth = pageWidth - 2*margin
	maxMapHeight = 760
	minMapSide   = 90
)

// Picture lays the figure out for a width in pixels from MinWidth to MaxWidth.
func (f *Figure) Picture(width int) *Picture {
	p := &Picture{title: f.Title, zoom: float64(width) / pageWidth}
	y := float64(margin)
	if f.Title != "" {
		p.add(text{at: point{margin, y + 13}, content: f.Title, size: 16, bold: true, colour: ink}.fitted(contentWidth))
		y += 26
	}
	y = f.maps(p, y)
	if f.Timeline != nil {
		y = f.Timeline.draw(p, y)
	}
	y = p.table(f.Table, y)
	for _, note := range f.Notes {
		for _, line := range wrap(note, contentWidth) {
			p.add(text{at: point{margin, y + 12}, content: line, size: textSize, colour: ink}.fitted(contentWidth))
			y += lineHeight - 2
		}
		y += 4
	}
	p.height = math.Ceil(y + margin/2)
	return p
}

// window is what a panel shows: its own, or the scene with room round it.
func (f *Figure) window(panel Panel) Box {
	if panel.Window != nil {
		return *panel.Window
	}
	return f.Around(Bounds(f.Scene...), 0.025)
}

// Around is a window that holds b, with a fraction of its longer side to spare on every side.
func (f *Figure) Around(b Box, fraction float64) Box {
	ratio := f.Unit.X / f.Unit.Y
	spare := fraction * max((b.Max.X-b.Min.X)*ratio, b.Max.Y-b.Min.Y)
	return Box{
		viscount.Point{X: b.Min.X - spare/ratio, Y: b.Min.Y - spare},
		viscount.Point{X: b.Max.X + spare/ratio, Y: b.Max.Y + spare},
	}
}

// Detail is a window round the shapes, if they span less than the given fraction of the scene, or else nil.
func (f *Figure) Detail(fraction float64, shapes ...viscount.Shape) *Box {
	side := func(b Box) float64 { return max((b.Max.X-b.Min.X)*f.Unit.X, (b.Max.Y-b.Min.Y)*f.Unit.Y) }
	b := Bounds(shapes...)
	if !(side(b) < fraction*side(Bounds(f.Scene...))) {
		return nil
	}
	if b = f.Around(b, 0.12); b.Min.X >= b.Max.X || b.Min.Y >= b.Max.Y {
		return nil
	}
	return &b
}

// aspect is a box's height over its width, on the ground.
func (f *Figure) aspect(b Box) float64 {
	return (b.Max.Y - b.Min.Y) / (b.Max.X - b.Min.X) * (f.Unit.Y / f.Unit.X)
}

// maps draws the panels, side by side if there are two that are not wide, and returns the y below them. The first
// outlines what the second shows, if that is less.
func (f *Figure) maps(p *Picture, y float64) (bottom float64) {
	width, limit, tallest := float64(contentWidth), float64(maxMapHeight), 0.0
	for _, panel := range f.Panels {
		tallest = max(tallest, f.aspect(f.window(panel)))
	}
	abreast := len(f.Panels) == 2 && f.aspect(f.window(f.Panels[0])) > 0.7
	if abreast {
		width = (contentWidth - margin) / 2
		limit = min(limit, max(width, 1.1*width*f.aspect(f.window(f.Panels[0]))))
	} else if len(f.Panels) > 1 || f.Timeline != nil {
		limit = 500
	}
	views := make([]view, len(f.Panels))
	for i, panel := range f.Panels {
		box, aspect := f.window(panel), tallest
		if !abreast {
			aspect = f.aspect(box)
		}
		on := rect{0, 0, width, max(minMapSide, min(limit, width*aspect))}
		views[i] = view{f.filling(box, on), on, 0.3 / p.zoom}
	}
	x := float64(margin)
	for i, panel := range f.Panels {
		if i == 0 && len(views) == 2 && panel.Window == nil && f.Panels[1].Window != nil {
			panel.Layers = append(slices.Clone(panel.Layers), Layer{Style: inset, Shapes: []viscount.Shape{views[1].box.Outline()}})
		}
		if bottom = max(bottom, f.column(p, panel, views[i], x, y)); abreast {
			x += width + margin
		} else {
			y = bottom
		}
	}
	return bottom
}

// filling grows a box about its centre to the shape of a rectangle.
func (f *Figure) filling(b Box, on rect) Box {
	want := on.height() / on.width()
	if excess := f.aspect(b) / want; excess > 1 {
		spare := (b.Max.Y - b.Min.Y) * (f.Unit.Y / f.Unit.X) / want * (1 - 1/excess) / 2
		b.Min.X, b.Max.X = b.Min.X-spare, b.Max.X+spare
	} else {
		spare := (b.Max.X - b.Min.X) * (f.Unit.X / f.Unit.Y) * want * (1 - excess) / 2
		b.Min.Y, b.Max.Y = b.Min.Y-spare, b.Max.Y+spare
	}
	return b
}

// column draws a panel at (x, y) with its caption, scale bar and keys, and returns the y below them.
func (f *Figure) column(p *Picture, panel Panel, v view, x, y float64) float64 {
	width := v.on.width()
	if panel.Caption != "" {
		p.add(text{at: point{x, y + 12}, content: panel.Caption, size: textSize, bold: true, colour: ink}.fitted(width))
		y += lineHeight
	}
	v.on = rect{x, y, x + width, y + v.on.height()}
	keys := p.panel(v, f.Scene, panel)

	y = v.on.y1 + 8
	room := width - p.scaleBar(v, f.Unit, y) - 24
	if panel.Heat != nil {
		y = p.colourBar(panel.Heat.scale(), x, y, min(room, 440))
	}
	return max(p.legend(keys, x, y, room, width), v.on.y1+8+lineHeight) + 8
}
