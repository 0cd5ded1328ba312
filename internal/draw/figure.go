package draw

import (
	"math"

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
	if len(f.Panels) == 2 && f.aspect(f.window(f.Panels[0])) > 0.7 {
		half := float64(contentWidth-margin) / 2
		y = max(f.column(p, f.Panels[0], margin, y, half, maxMapHeight),
			f.column(p, f.Panels[1], 2*margin+half, y, half, maxMapHeight))
	} else {
		height := float64(maxMapHeight)
		if len(f.Panels) > 1 || f.Timeline != nil {
			height = 500
		}
		for _, panel := range f.Panels {
			y = f.column(p, panel, margin, y, contentWidth, height)
		}
	}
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

// aspect is a box's height over its width, on the ground.
func (f *Figure) aspect(b Box) float64 {
	return (b.Max.Y - b.Min.Y) / (b.Max.X - b.Min.X) * (f.Unit.Y / f.Unit.X)
}

// column draws a panel with its caption, scale bar and keys, and returns the y below them.
func (f *Figure) column(p *Picture, panel Panel, x, y, width, maxHeight float64) float64 {
	if panel.Caption != "" {
		p.add(text{at: point{x, y + 12}, content: panel.Caption, size: textSize, bold: true, colour: ink}.fitted(width))
		y += lineHeight
	}
	// The map fills the column's width, and its window grows to fit.
	box := f.window(panel)
	height := max(minMapSide, min(maxHeight, width*f.aspect(box)))
	if excess := f.aspect(box) / (height / width); excess > 1 {
		spare := (box.Max.Y - box.Min.Y) * (f.Unit.Y / f.Unit.X) * (width / height) * (1 - 1/excess) / 2
		box.Min.X, box.Max.X = box.Min.X-spare, box.Max.X+spare
	} else {
		spare := (box.Max.X - box.Min.X) * (f.Unit.X / f.Unit.Y) * (height / width) * (1 - excess) / 2
		box.Min.Y, box.Max.Y = box.Min.Y-spare, box.Max.Y+spare
	}
	v := view{box, rect{x, y, x + width, y + height}, 0.3 / p.zoom}
	keys := p.panel(v, f.Scene, panel)

	y += height + 8
	room := width - p.scaleBar(v, f.Unit, y) - 24
	if panel.Heat != nil {
		y = p.colourBar(panel.Heat.scale(), x, y, min(room, 440))
	}
	return max(p.legend(keys, x, y, room, width), v.on.y1+8+lineHeight) + 8
}
