package geofile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/viscount-geo/viscount/geofile/internal/geojson"
	"github.com/viscount-geo/viscount/geofile/internal/table"
	"github.com/viscount-geo/viscount/geofile/internal/text"
	"github.com/viscount-geo/viscount/geofile/internal/wkt"
)

// An input is a file, or what was unpacked from one.
type input struct {
	io.Reader
	name     string   // for its extension, and its companions' names
	plain    *os.File // if the Reader is a regular file, at its start
	packed   *meter   // the bytes that have come from outside
	wrappers int      // the layers of compression that have come off
}

func (r *Reader) openPath(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	r.closers = append(r.closers, f.Close)
	info, err := f.Stat()
	if err != nil {
		return err
	}
	packed := &meter{Reader: f}
	in := input{Reader: packed, name: path, packed: packed}
	if info.Mode().IsRegular() {
		in.plain = f
	}
	return r.open(in)
}

func (r *Reader) openStream(stream io.Reader) error {
	packed := &meter{Reader: stream}
	return r.open(input{Reader: packed, name: r.name, packed: packed})
}

// open tells the format by the first bytes, and sets the Reader's source.
func (r *Reader) open(in input) error {
	buffered := bufio.NewReader(in.Reader)
	in.Reader = buffered
	magic, err := buffered.Peek(4)
	if err != nil && err != io.EOF {
		return err
	}
	if bytes.HasPrefix(magic, []byte("\x1f\x8b")) {
		return r.openGzip(in)
	}
	return r.openText(in, buffered)
}

func (r *Reader) openGzip(in input) error {
	z, err := gzip.NewReader(in.Reader)
	if err != nil {
		return err
	}
	if in, err = in.unpack(z); err != nil {
		return err
	}
	if extension(in.name) == ".gz" {
		in.name = in.name[:len(in.name)-len(".gz")]
	}
	return r.open(in)
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

func (r *Reader) encoding() encoding.Encoding {
	if r.options.Encoding == "" {
		return nil
	}
	e, _ := text.Encoding(r.options.Encoding) // it has been validated
	return e
}

var (
	startsJSON = regexp.MustCompile(`^(\x1e|\{\s*("|\}|$)|\[\s*(\{|\]|\[|$))`)
)

func (r *Reader) openText(in input, buffered *bufio.Reader) (err error) {
	t := text.NewInput(text.Decode(buffered, r.encoding(), func() { r.file.Warn(text.Guessed) }))
	first := firstWords(t)
	if t.Ended() && t.Err() != io.EOF && len(first) == 0 {
		return t.Err()
	}
	ext, o := extension(in.name), r.options
	switch {
	case bytes.IndexByte(first, 0) >= 0 || bytes.HasPrefix(first, []byte("PAR1")):
		return errors.New("this is not text, a Shapefile, a GeoPackage, zip or gzip: convert it, perhaps with ogr2ogr")
	case startsJSON.Match(first):
		r.source = geojson.NewReader(t, &r.file, tail(in.plain))
	case wkt.Starts(first):
		r.source = wkt.NewReader(t, &r.file)
	default:
		r.source, err = table.NewReader(t, &r.file,
			table.Options{X: o.X, Y: o.Y, Geometry: o.Geometry, Coordinates: o.Coordinates, Unit: o.Unit})
		// It is no table either, so let the format that its name claims say what is wrong.
		if errors.Is(err, table.ErrNoHeader) && (ext == ".wkt" || ext == ".ewkt" || wkt.Named(first)) {
			r.source, err = wkt.NewReader(t, &r.file), nil
		} else if errors.Is(err, table.ErrNoHeader) && (strings.Contains(ext, "json") || bytes.HasPrefix(first, []byte("{"))) {
			r.source, err = geojson.NewReader(t, &r.file, nil), nil
		}
	}
	return err
}

// firstWords returns the start of the text after white space and comments, without consuming anything. On a slow pipe
// it waits for little more than a line.
func firstWords(t *text.Input) []byte {
	const enough, farthest = 256, 1 << 20
	for at := 0; ; {
		rest := bytes.TrimLeft(t.Rest[at:], " \t\n\u00a0")
		at = len(t.Rest) - len(rest)
		line, _, whole := bytes.Cut(rest, []byte("\n"))
		comment := bytes.HasPrefix(line, []byte("#"))
		telling := len(rest) >= enough || whole && bytes.ContainsAny(line, `,)"`)
		if comment && whole {
			at += len(line)
		} else if telling && !comment || len(t.Rest) > farthest || !t.More() {
			rest = t.Rest[at:]
			return bytes.Clone(rest[:min(len(rest), enough)])
		}
	}
}

// tail is the end of a file, if it can be read out of turn.
func tail(f *os.File) []byte {
	if f == nil {
		return nil
	}
	info, err := f.Stat()
	if err != nil {
		return nil
	}
	b := make([]byte, min(info.Size(), 8<<10))
	n, _ := f.ReadAt(b, info.Size()-int64(len(b))) // a failure comes back when the file is read in turn
	return b[:n]
}

// The limits on compressed input. Real files shrink by a factor of 3 to 50.
const (
	freeBytes   = 64 << 20 // may be unpacked from anything
	maxRatio    = 250      // beyond that, bytes unpacked for each byte of the file
	maxWrappers = 3
)

// A meter counts the bytes that pass.
type meter struct {
	io.Reader
	bytes int64
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	m.bytes += int64(n)
	return n, err
}

// A guard stops the unpacking of a file that grows out of all proportion.
type guard struct {
	meter
	packed *meter
}

var errSwollen = fmt.Errorf("it unpacks to more than the limit of %d times its size: if it is sound, unpack it first",
	maxRatio)

func (g *guard) Read(p []byte) (int, error) {
	if g.bytes > freeBytes+maxRatio*g.packed.bytes {
		return 0, errSwollen
	}
	return g.meter.Read(p)
}

// unpack is the input that comes out of a decompressor.
func (in input) unpack(unpacked io.Reader) (input, error) {
	in.Reader, in.plain = &guard{meter{Reader: unpacked}, in.packed}, nil
	if in.wrappers++; in.wrappers > maxWrappers {
		return in, fmt.Errorf("it is compressed more than the limit of %d times over", maxWrappers)
	}
	return in, nil
}
