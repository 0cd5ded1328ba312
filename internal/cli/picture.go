package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/draw"
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/pending"
)

// pictureFlags holds the flags of the commands that write pictures.
type pictureFlags struct {
	title  string
	width  pixels
	window window
}

func (p *pictureFlags) bind(cmd *cobra.Command) {
	p.width = draw.DefaultWidth
	addSection(cmd, "Picture", func(f *pflag.FlagSet) {
		f.Var(&p.window, "window", "show only this box, in the scene's coordinates")
		f.Var(&p.width, "width", "the width of a PNG, and the detail kept in an SVG")
		f.StringVar(&p.title, "title", "", "`TEXT` to put above the picture")
	})
}

// pixels is the value of a flag that takes the width of a picture.
type pixels int

func (p *pixels) String() string { return strconv.Itoa(int(*p)) }
func (p *pixels) Type() string   { return "PIXELS" }

func (p *pixels) Set(s string) error {
	n, err := strconv.Atoi(s)
	if err != nil || n < draw.MinWidth || n > draw.MaxWidth {
		return fmt.Errorf("use a whole number from %d to %d", draw.MinWidth, draw.MaxWidth)
	}
	*p = pixels(n)
	return nil
}

// A window is the value of a flag that takes a box. It is nil if the flag is not given.
type window struct{ *extent }

func (w *window) Type() string { return "X0,Y0,X1,Y1" }

func (w *window) String() string {
	if w.extent == nil {
		return ""
	}
	return w.extent.String()
}

func (w *window) Set(s string) error {
	var v []float64
	for field := range strings.SplitSeq(s, ",") {
		x, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !(math.Abs(x) <= exact.MaxCoordinate) {
			return fmt.Errorf("%q is not a coordinate", field)
		}
		v = append(v, x)
	}
	if len(v) != 4 || v[0] >= v[2] || v[1] >= v[3] {
		return errors.New("use four numbers: the least x and y, and then the greatest")
	}
	w.extent = &extent{viscount.Point{X: v[0], Y: v[1]}, viscount.Point{X: v[2], Y: v[3]}}
	return nil
}

// check refuses a window that shows nothing of the scene.
func (w window) check(f *frame) error {
	if w.extent != nil && !w.meets(f.bounds) {
		return fmt.Errorf("--window (%v) is outside the scene (%v)", w.extent, f.bounds)
	}
	return nil
}

// inFrame is the box round the window in the frame, or nil if there is no window.
func (w window) inFrame(f *frame) (*draw.Box, error) {
	if err := w.check(f); err != nil || w.extent == nil {
		return nil, err
	}
	corners, err := f.plane.Shape(draw.Box{Min: w.min, Max: w.max}.Outline())
	if err != nil {
		return nil, fmt.Errorf("--window: %w", err)
	}
	box := draw.Bounds(corners)
	if box.Min.X >= box.Max.X || box.Min.Y >= box.Max.Y {
		return nil, errors.New("--window is too small to draw")
	}
	return &box, nil
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }

func isPicture(path string) bool { return extension(path) == ".svg" || extension(path) == ".png" }

var plainUnit = draw.Unit{X: 1, Y: 1}

// unit is the length on the ground of a step in the frame, at the middle of the scene.
func (f *frame) unit() draw.Unit {
	if f.projected() {
		return draw.Unit{X: 1, Y: 1, Metres: true}
	}
	return f.sceneUnit()
}

// sceneUnit is the same for a step in the scene's own system.
func (f *frame) sceneUnit() draw.Unit {
	b := f.bounds
	if x, y := f.system.Scale(viscount.Point{X: (b.min.X + b.max.X) / 2, Y: (b.min.Y + b.max.Y) / 2}); x > 0 && y > 0 {
		return draw.Unit{X: x, Y: y, Metres: true}
	}
	return plainUnit
}

// newFigure is a figure of the scene with one empty panel.
func (w *world) newFigure(p *pictureFlags) (*draw.Figure, error) {
	box, err := p.window.inFrame(&w.frame)
	if err != nil {
		return nil, err
	}
	b := w.frame.bounds
	if w.frame.system.IsZero() && !w.plain() && w.reach == 0 && b.fitsDegrees() && min(math.Abs(b.min.Y), math.Abs(b.max.Y)) > 20 &&
		b.min.Y*b.max.Y > 0 { // far enough from the equator for the aspect to be visibly wrong
		w.notef("%s states no coordinate system; if it is in degrees, give --crs EPSG:4326 for the right aspect and scale "+
			"(--crs none says that it is not)", w.scene.name())
	}
	return &draw.Figure{Title: p.title, Scene: w.Polygons(), Unit: w.frame.unit(), Panels: []draw.Panel{{Window: box}}}, nil
}

// limits says what bounds sight, if anything does, as notes for a figure.
func (w *world) limits() []string {
	var limits []string
	if w.reach > 0 {
		limits = append(limits, "a range of "+w.frame.unit().Length(float64(w.reach)))
	}
	if w.fov > 0 {
		limits = append(limits, "a field of view of "+draw.Number(float64(w.fov))+"°")
	}
	if limits == nil {
		return nil
	}
	return []string{"Sight has " + strings.Join(limits, " and ") + "."}
}

// writeFigure writes PNG if the output's name asks for it, and otherwise SVG.
func (j *job) writeFigure(ctx context.Context, f *draw.Figure, width pixels) error {
	j.progress("drawing", 0)
	picture := f.Picture(int(width))
	if extension(j.output) == ".png" {
		return j.writeFile(ctx, picture.WritePNG)
	}
	return j.writeFile(ctx, picture.WriteSVG)
}

// writeFile has write fill -o, which appears whole or not at all, or else standard output.
func (j *job) writeFile(ctx context.Context, write func(io.Writer) error) error {
	if j.output == "" {
		return write(j.console)
	}
	file, err := pending.Create(ctx, j.output)
	if err == nil {
		defer file.Discard()
		if err = write(file); err == nil {
			err = file.Commit()
		}
	}
	if err == nil {
		return nil
	}
	if hidden, ok := errors.AsType[*fs.PathError](err); ok { // which names the unfinished file
		err = hidden.Err
	}
	return fmt.Errorf("%s: cannot be written: %w", j.output, err)
}
