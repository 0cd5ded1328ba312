package cli

import (
	"context"
	"io"
	"math"
	"os"
	"time"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// A batch ends at either of these sizes. It is large enough for the index to gain by answering in spatial order.
const (
	batchShapes   = 1 << 15
	batchVertices = 1 << 20
)

// patience is how long a batch from a pipe waits to be filled before it is answered as it is.
const patience = 250 * time.Millisecond

// A source is an open input file.
type source struct {
	in      *input
	noun    string // what messages call one of its shapes
	reader  *geofile.Reader
	options geofile.Options
	convert conversion // into the world's frame
	strays  *strays
	reduce  func(viscount.Shape) (viscount.Shape, error) // if not nil, gives the part of each shape that matters
	read    int                                          // features so far
	ended   bool
	lacks   map[int]error // for each of columnFlags that names a column which the file does not have, the complaint

	features []geofile.Feature // the current batch
	verdicts []verdict
	arrivals chan arrival // not nil if the file is read ahead by a goroutine
}

type arrival struct {
	feature geofile.Feature
	err     error
}

// isPipe reports whether reading the file may have to wait for another program.
func (j *job) isPipe(in *input) bool {
	info, err := os.Stat(in.path)
	if in.path == "-" {
		info, err = j.stdin.Stat()
	}
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// readAhead lets a batch end early when the writer of a pipe pauses.
func (s *source) readAhead(ctx context.Context) {
	s.arrivals = make(chan arrival, 1024)
	go func() {
		for {
			f, err := s.reader.Next()
			select {
			case s.arrivals <- arrival{f, err}:
			case <-ctx.Done():
				return
			}
			if err != nil {
				return
			}
		}
	}()
}

// fill reads the next batch into s.features.
func (s *source) fill(ctx context.Context) error {
	s.features = s.features[:0]
	var overdue <-chan time.Time
	for vertices := 0; len(s.features) < batchShapes && vertices < batchVertices; {
		var next arrival
		if s.arrivals == nil {
			next.feature, next.err = s.reader.Next()
		} else {
			select {
			case next = <-s.arrivals:
			default:
				if overdue == nil && len(s.features) > 0 {
					overdue = time.After(patience)
				}
				select {
				case next = <-s.arrivals:
				case <-overdue:
					return nil
				case <-ctx.Done():
					return ctx.Err()
				}
			}
		}
		if next.err == io.EOF {
			s.ended = true
			break
		} else if next.err != nil {
			return s.in.advise(next.err)
		}
		if f := &next.feature; s.reduce != nil && f.Shape != nil {
			var err error
			if f.Shape, err = s.reduce(f.Shape); err != nil {
				return s.fault(*f, err)
			}
		}
		s.features = append(s.features, next.feature)
		s.read++
		vertices += countVertices(next.feature.Shape)
	}
	return ctx.Err()
}

// estimate is the number of features in the file, as far as its start tells, or 0 if it does not.
func (s *source) estimate() int {
	if s.ended {
		return s.read
	}
	if s.arrivals != nil { // the reader belongs to the goroutine, and a pipe has no length
		return 0
	}
	if fraction := s.reader.Progress(); fraction > 0 {
		return int(min(float64(s.read)/fraction, math.MaxInt32))
	}
	return 0
}

func (s *source) fault(f geofile.Feature, err error) error {
	return &geofile.Error{File: s.in.name(), Place: f.Place, Err: err}
}

func (s *source) newLayer() *layer { return &layer{file: s.in.name(), noun: s.noun} }

// readBatch appends the next batch of s to l: in the world's frame, checked, and with --outside applied. At the end of
// the file it prints the file's warnings.
func (w *world) readBatch(ctx context.Context, s *source, l *layer) error {
	if err := s.fill(ctx); err != nil {
		return err
	}
	first := len(l.shapes)
	l.reserve(len(s.features))
	l.shapes = l.shapes[:first+len(s.features)]
	if err := w.admit(ctx, s, l.shapes[first:]); err != nil {
		return err
	}
	if s.options.Headings {
		if err := w.face(s, l.shapes[first:]); err != nil {
			return err
		}
	}
	for _, f := range s.features {
		l.addID(f.ID)
	}
	if s.options.Attributes {
		l.given = append(l.given, s.features...)
	}
	if s.ended {
		s.features = nil
		w.warnAll(s.reader.Warnings())
		s.strays.report()
		w.verbosef("%s: %s", s.in.name(), counted(s.read, s.noun))
	}
	return nil
}

// readAll reads the rest of a file. It returns an empty layer if s is nil, as for a file that was not named.
func (w *world) readAll(ctx context.Context, s *source) (*layer, error) {
	if s == nil {
		return &layer{}, nil
	}
	l := s.newLayer()
	p := w.progress("reading "+plural(s.noun), 0)
	for !s.ended {
		if err := w.readBatch(ctx, s, l); err != nil {
			return nil, err
		}
		p.done.Store(int64(s.read))
		if !s.ended && len(l.shapes)+batchShapes > cap(l.shapes) {
			// A file's start may mislead, so its word is taken for only so many times what has been seen.
			l.reserve(min(s.estimate()/8*9, 64*s.read) - s.read)
		}
	}
	return l, nil
}

func (c *console) warnAll(warnings []string) {
	for _, warning := range warnings {
		c.warnf("%s", warning)
	}
}
