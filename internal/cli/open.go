package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/viscount-geo/viscount/geofile"
)

// open opens a file and finds its coordinate system. It returns nil if the file was not named.
func (j *job) open(in *input, noun string) (s *source, err error) {
	if !in.given() {
		return nil, nil
	}
	s = &source{in: in, noun: noun, options: j.readOptions(in), lacks: map[int]error{}}
	open := func() (*geofile.Reader, error) { return geofile.Open(in.path, s.options) }
	if stream, err := j.streamOf(in); err != nil {
		return nil, err
	} else if stream != nil {
		pipe := &rewinder{stream: stream}
		defer pipe.forget()
		open = func() (*geofile.Reader, error) {
			if pipe.forgot {
				return nil, io.ErrNoProgress
			}
			return geofile.NewReader(pipe.rewind(), in.name(), s.options)
		}
	}
	s.reader, err = open()
	for j.objects.given() && j.queries.given() && errors.Is(err, geofile.ErrNoColumn) && s.forgoColumn(err) {
		s.reader, err = open()
	}
	if err != nil {
		for i := range columnFlags {
			if s.lacks[i] != nil { // the usual names did no better
				return nil, s.lacks[i]
			}
		}
		return nil, in.advise(err)
	}
	j.atEnd(func() {
		if s.arrivals == nil || s.ended { // otherwise the goroutine may be blocked in a read
			s.reader.Close()
		}
	})
	stated, assumed := s.reader.CRS()
	return s, j.findSystem(in, stated, assumed)
}

// columnFlags are the flags that name columns of both the objects and the queries, with how to take each back.
var columnFlags = []struct {
	names  []string
	cancel func(*geofile.Options)
}{
	{[]string{"--x-column", "--y-column"}, func(o *geofile.Options) { o.X, o.Y = "", "" }},
	{[]string{"--wkt-column"}, func(o *geofile.Options) { o.Geometry = "" }},
	{[]string{"--id-column"}, func(o *geofile.Options) { o.ID = "" }},
}

// forgoColumn takes back the flag that err complains of, since it may be meant for the other file.
func (s *source) forgoColumn(err error) bool {
	for i, flag := range columnFlags {
		for _, name := range flag.names {
			if s.lacks[i] == nil && strings.Contains(err.Error(), "("+name+")") {
				s.lacks[i] = err
				flag.cancel(&s.options)
				return true
			}
		}
	}
	return false
}

// judgeColumns warns of a named column that one of the files lacks, and fails if both do.
func (j *job) judgeColumns(objects, queries *source) error {
	if objects == nil || queries == nil {
		return nil
	}
	for i := range columnFlags {
		if objects.lacks[i] != nil && queries.lacks[i] != nil {
			return objects.lacks[i]
		} else if err := errors.Join(objects.lacks[i], queries.lacks[i]); err != nil {
			j.warnf("%v; this file is read by the usual names", err)
		}
	}
	return nil
}

// advise makes a reader's error name the flags that apply to this file alone.
func (in *input) advise(err error) error {
	fault, ok := errors.AsType[*geofile.Error](err)
	if !ok || in.role == "scene" {
		return err
	}
	own := strings.NewReplacer("--layer", "--"+in.role+"-layer", "--where", "--"+in.role+"-where")
	if text := own.Replace(fault.Err.Error()); text != fault.Err.Error() {
		return &geofile.Error{File: fault.File, Place: fault.Place, Err: errors.New(text)}
	}
	return err
}

// streamOf opens an input that can be read only once. It returns nil for a plain file.
func (j *job) streamOf(in *input) (io.Reader, error) {
	if in.path == "-" {
		return j.pipedInput(in), nil
	} else if !j.isPipe(in) {
		return nil, nil
	}
	f, err := os.Open(in.path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.path, errors.Unwrap(err))
	}
	j.atEnd(func() { f.Close() })
	return f, nil
}

// pipedInput is standard input, with a word to a user who may not know why nothing happens.
func (j *job) pipedInput(in *input) io.Reader {
	if isTerminal(j.stdin) {
		j.stopProgress()
		j.notef("reading --%s from the keyboard", in.role)
	}
	return j.stdin
}

// A rewinder lets the start of a stream be read again, until it is told to forget.
type rewinder struct {
	stream io.Reader
	start  []byte
	forgot bool
}

func (r *rewinder) Read(p []byte) (int, error) {
	n, err := r.stream.Read(p)
	if len(r.start) > 16<<20 { // a zip or a GeoPackage, which is read whole before it is looked at
		r.forget()
	} else if !r.forgot {
		r.start = append(r.start, p[:n]...)
	}
	return n, err
}

func (r *rewinder) rewind() io.Reader { return io.MultiReader(bytes.NewReader(r.start), r) }

func (r *rewinder) forget() { r.start, r.forgot = nil, true }
