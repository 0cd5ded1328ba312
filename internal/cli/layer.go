package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// A layer is a run of consecutive features of one file.
type layer struct {
	file, noun string
	shapes     []viscount.Shape  // in the world's frame; nil if skipped or without geometry
	given      []geofile.Feature // as the file has them, if the output keeps features

	disposable bool // once indexed, the shapes may be forgotten

	idText strings.Builder // the ids end to end: a string for each would cost more than a point does
	idEnds []int
}

// reserve makes room for n more features. Growing by append's small steps would copy a large layer five times over.
func (l *layer) reserve(n int) {
	if len(l.shapes)+n > cap(l.shapes) {
		n = max(n, len(l.shapes))
		l.idText.Grow(int(int64(l.idText.Len()) * int64(n) / int64(max(len(l.shapes), 1))))
		l.shapes, l.idEnds = slices.Grow(l.shapes, n), slices.Grow(l.idEnds, n)
	}
}

func (l *layer) addID(id string) {
	l.idText.Grow(len(id)) // doubles
	l.idText.WriteString(id)
	l.idEnds = append(l.idEnds, l.idText.Len())
}

func (l *layer) id(i int) string {
	start := 0
	if i > 0 {
		start = l.idEnds[i-1]
	}
	return l.idText.String()[start:l.idEnds[i]]
}

// writeRow writes values about shape i, with its geometry and attributes if the format keeps them.
func (l *layer) writeRow(out *geofile.Writer, i int, values ...geofile.Value) error {
	if l.given == nil {
		return out.Write(nil, nil, values...)
	}
	return out.Write(l.given[i].Shape, l.given[i].Attributes, values...)
}

// blame names shape i in an error about it.
func (l *layer) blame(i int, err error) error {
	return fmt.Errorf("%s: %s %s: %w", l.file, l.noun, l.id(i), err)
}

// explain names the shape in an error from a call that was given the shapes from position first on.
func (l *layer) explain(first int, err error) error {
	if bad, ok := errors.AsType[*viscount.ShapeError](err); ok {
		return l.blame(first+bad.Index, bad.Err)
	}
	return err
}
