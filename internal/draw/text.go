package draw

import (
	"image"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

const (
	textSize   = 13
	lineHeight = 20
)

// fonts are regular and bold. Their widths are close to Helvetica's, which SVG asks for.
var fonts = sync.OnceValue(func() map[bool]*opentype.Font {
	parsed := map[bool]*opentype.Font{}
	for bold, data := range map[bool][]byte{false: goregular.TTF, true: gobold.TTF} {
		f, err := opentype.Parse(data)
		if err != nil {
			panic("draw: a built-in font is broken: " + err.Error())
		}
		parsed[bold] = f
	}
	return parsed
})

func (t text) face(zoom float64) font.Face {
	face, _ := opentype.NewFace(fonts()[t.bold], &opentype.FaceOptions{Size: t.size * zoom, DPI: 72}) // never fails
	return face
}

func (t text) width() float64 { return float64(font.MeasureString(t.face(8), t.content)) / 64 / 8 }

func textWidth(content string) float64 { return text{content: content, size: textSize}.width() }

func (t text) raster(c *canvas) {
	d := font.Drawer{Dst: c.RGBA, Src: image.NewUniform(t.colour), Face: t.face(c.zoom)}
	x := t.at.x*c.zoom*64 - t.align*float64(d.MeasureString(t.content))
	d.Dot = fixed.Point26_6{X: fixed.Int26_6(x), Y: fixed.Int26_6(t.at.y * c.zoom * 64)}
	d.DrawString(t.content)
}

// fitted is the text on one line, cut short with an ellipsis if it is wider than room.
func (t text) fitted(room float64) text {
	const longest = 300
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, t.content))
	t.content = string(runes)
	for n := min(len(runes), longest); n > 0 && (len(t.content) > 4*longest || t.width() > room); n-- {
		t.content = string(runes[:n-1]) + "…"
	}
	return t
}

// wrap breaks words into lines no wider than room.
func wrap(words string, room float64) (lines []string) {
	for word := range strings.FieldsSeq(words) {
		if n := len(lines) - 1; n >= 0 && textWidth(lines[n]+" "+word) <= room {
			lines[n] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Number writes v for a reader: to twelve digits at most, with commas between thousands.
func Number(v float64) string {
	if a := math.Abs(v); a != 0 && (a < 1e-4 || a >= 1e12) {
		return strconv.FormatFloat(v, 'g', 6, 64)
	}
	s := strconv.FormatFloat(v+0, 'g', 12, 64)
	whole, _, _ := strings.Cut(s, ".")
	for i := len(whole) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// RoundDown is the largest of 1, 2 and 5 times a power of ten that is at most v, which is positive.
func RoundDown(v float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(v)+1e-12))
	for _, m := range []float64{5, 2} {
		if m*power <= v {
			return m * power
		}
	}
	return power
}
