package draw

import (
	"bufio"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"math"
	"strconv"
)

// svgDigits is the resolution of path data, which is written as whole numbers of steps of 1/svgDigits pixel.
const svgDigits = 4

type svgWriter struct {
	*bufio.Writer // which keeps the first error
	scale         float64
	err           error
}

// WriteSVG writes the picture as SVG, with text as text.
func (p *Picture) WriteSVG(out io.Writer) error {
	w := &svgWriter{Writer: bufio.NewWriter(out), scale: svgDigits * p.zoom}
	width, height := w.steps(pageWidth), w.steps(p.height)
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" `+
		`width="%d" height="%.0f" viewBox="0 0 %d %d" font-family="Helvetica, Arial, sans-serif" `+
		`stroke-linecap="round" stroke-linejoin="round">`+"\n", pageWidth, p.height, width, height)
	if p.title != "" {
		w.WriteString("<title>")
		xml.EscapeText(w, []byte(p.title))
		w.WriteString("</title>\n")
	}
	fmt.Fprintf(w, `<rect width="%d" height="%d" fill="#fff"/>`+"\n", width, height)
	for _, m := range p.marks {
		m.svg(w)
	}
	w.WriteString("</svg>\n")
	if w.err != nil {
		return w.err
	}
	return w.Flush()
}

func (w *svgWriter) steps(v float64) int64 { return int64(math.Round(v * w.scale)) }

func (w *svgWriter) paint(property string, c color.NRGBA) {
	fmt.Fprintf(w, ` %s="#%02x%02x%02x"`, property, c.R, c.G, c.B)
	if c.A != 255 {
		fmt.Fprintf(w, ` %s-opacity="%.2f"`, property, float64(c.A)/255)
	}
}

// path ends a path element with its data.
func (w *svgWriter) path(lines [][]point, end string) {
	w.WriteString(` d="`)
	for _, line := range lines {
		var lastX, lastY int64
		for i, p := range line {
			x, y := w.steps(p.x), w.steps(p.y)
			b := append(w.AvailableBuffer(), "Ml "[min(i, 2)])
			b = append(strconv.AppendInt(b, x-lastX, 10), ' ')
			w.Write(strconv.AppendInt(b, y-lastY, 10))
			lastX, lastY = x, y
		}
		w.WriteString(end)
	}
	w.WriteString("\"/>\n")
}

func (w *svgWriter) stroke(lines [][]point, width float64, c color.NRGBA, end string) {
	fmt.Fprintf(w, `<path fill="none" stroke-width="%.1f"`, width*w.scale)
	w.paint("stroke", c)
	w.path(lines, end)
}

func (f fill) svg(w *svgWriter) {
	w.WriteString("<path")
	w.paint("fill", f.colour)
	w.path(f.rings, "z")
}

func (s stroke) svg(w *svgWriter) { w.stroke(s.lines, s.width, s.colour, "") }

// A dot is the round ends of a stroke of no length.
func (d dots) svg(w *svgWriter) {
	lines := make([][]point, len(d.centres))
	for i := range lines {
		lines[i] = d.centres[i : i+1]
	}
	w.stroke(lines, 2*d.radius, d.colour, "h.1")
}

func (t text) svg(w *svgWriter) {
	fmt.Fprintf(w, `<text x="%d" y="%d" font-size="%d"`, w.steps(t.at.x), w.steps(t.at.y), w.steps(t.size))
	if t.align != left {
		fmt.Fprintf(w, ` text-anchor="%s"`, [...]string{1: "middle", 2: "end"}[int(2*t.align)])
	}
	if t.bold {
		w.WriteString(` font-weight="bold"`)
	}
	w.paint("fill", t.colour)
	w.WriteByte('>')
	xml.EscapeText(w, []byte(t.content))
	w.WriteString("</text>\n")
}

func (b bitmap) svg(w *svgWriter) {
	fmt.Fprintf(w, `<image x="%d" y="%d" width="%d" height="%d" preserveAspectRatio="none" `+
		`image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,`,
		w.steps(b.over.x0), w.steps(b.over.y0), w.steps(b.over.width()), w.steps(b.over.height()))
	encoder := base64.NewEncoder(base64.StdEncoding, w)
	if err := png.Encode(encoder, b.cells); err != nil {
		w.err = err
	}
	encoder.Close()
	w.WriteString("\"/>\n")
}
