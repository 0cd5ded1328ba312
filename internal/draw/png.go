package draw

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"math"

	xdraw "golang.org/x/image/draw"
	"golang.org/x/image/vector"
)

type canvas struct {
	*image.RGBA
	zoom       float64
	rasterizer vector.Rasterizer
}

// WritePNG writes the picture as PNG.
func (p *Picture) WritePNG(out io.Writer) error { return png.Encode(out, p.image()) }

func (p *Picture) image() *image.RGBA {
	c := &canvas{zoom: p.zoom}
	c.RGBA = image.NewRGBA(c.pixels(rect{0, 0, pageWidth, p.height}))
	draw.Draw(c.RGBA, c.Rect, image.White, image.Point{}, draw.Src)
	for _, m := range p.marks {
		m.raster(c)
	}
	return c.RGBA
}

func (c *canvas) pixels(r rect) image.Rectangle {
	round := func(v float64) int { return int(math.Round(v * c.zoom)) }
	return image.Rect(round(r.x0), round(r.y0), round(r.x1), round(r.y1))
}

// paint fills the rings that trace gives, all within margin of the lines. Overlapping rings must wind the same way.
func (c *canvas) paint(lines [][]point, margin float64, colour color.NRGBA, trace func(ring func(...point))) {
	bounds := rect{math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)}
	for _, line := range lines {
		for _, p := range line {
			bounds = rect{min(bounds.x0, p.x), min(bounds.y0, p.y), max(bounds.x1, p.x), max(bounds.y1, p.y)}
		}
	}
	if bounds.x0 > bounds.x1 {
		return
	}
	area := c.pixels(bounds.grown(margin)).Inset(-1).Intersect(c.Rect)
	if area.Empty() {
		return
	}
	z := &c.rasterizer
	z.Reset(area.Dx(), area.Dy())
	trace(func(ring ...point) {
		for i, p := range ring {
			if x, y := float32(p.x*c.zoom)-float32(area.Min.X), float32(p.y*c.zoom)-float32(area.Min.Y); i == 0 {
				z.MoveTo(x, y)
			} else {
				z.LineTo(x, y)
			}
		}
		z.ClosePath()
	})
	z.Draw(c.RGBA, area, image.NewUniform(colour), image.Point{})
}

func (f fill) raster(c *canvas) {
	c.paint(f.rings, 0, f.colour, func(ring func(...point)) {
		for _, r := range f.rings {
			ring(r...)
		}
	})
}

// A stroke is outlined down one side and back up the other, so that a bend is not covered twice, which would darken
// its smoothed edge.
func (s stroke) raster(c *canvas) {
	radius := s.width / 2
	step := min(1, 1/math.Sqrt(radius*c.zoom)) // an arc of this angle is within 1/8 pixel of its chord
	var outline []point
	c.paint(s.lines, radius, s.colour, func(ring func(...point)) {
		for _, line := range s.lines {
			outline = outline[:0]
			n := len(line) - 1
			at := func(i int) point { i = (i + 2*n) % (2 * n); return line[min(i, 2*n-i)] }
			for i := range 2 * n {
				outline = appendJoin(outline, at(i-1), at(i), at(i+1), radius, step)
			}
			ring(outline...)
		}
	})
}

// appendJoin adds one side of the stroke where it passes b on its way from a to c.
func appendJoin(outline []point, a, b, c point, radius, step float64) []point {
	from := math.Atan2(b.y-a.y, b.x-a.x)
	turn := math.Remainder(math.Atan2(c.y-b.y, c.x-b.x)-from, 2*math.Pi)
	if a == c {
		turn = math.Pi
	}
	beside := func(heading float64) point {
		sin, cos := math.Sincos(heading)
		return point{b.x + radius*sin, b.y - radius*cos}
	}
	if turn < 0 { // the inside of the bend
		return append(outline, beside(from), b, beside(from+turn))
	}
	for angle := 0.0; angle < turn; angle += step {
		outline = append(outline, beside(from+angle))
	}
	return append(outline, beside(from+turn))
}

func (d dots) raster(c *canvas) {
	radius := d.radius * c.zoom
	for _, p := range d.centres {
		x, y := p.x*c.zoom, p.y*c.zoom
		area := c.pixels(rect{p.x, p.y, p.x, p.y}.grown(d.radius)).Inset(-1).Intersect(c.Rect)
		for j := area.Min.Y; j < area.Max.Y; j++ {
			for i := area.Min.X; i < area.Max.X; i++ {
				cover := min(1, radius+0.5-math.Hypot(float64(i)+0.5-x, float64(j)+0.5-y)) * float64(d.colour.A) / 255
				if cover <= 0 {
					continue
				}
				pixel := c.Pix[c.PixOffset(i, j):]
				for k, v := range [3]uint8{d.colour.R, d.colour.G, d.colour.B} {
					pixel[k] = uint8(float64(pixel[k])*(1-cover) + float64(v)*cover + 0.5)
				}
			}
		}
	}
}

func (b bitmap) raster(c *canvas) {
	xdraw.NearestNeighbor.Scale(c.RGBA, c.pixels(b.over), b.cells, b.cells.Rect, draw.Over, nil)
}
