package cli

import (
	"context"
	"runtime"
	"sync"
	"time"

	"github.com/viscount-geo/viscount/geofile"
)

// A feed is the queries of a job: the first batch, which is read before anything slow is built, and the rest.
type feed struct {
	head  *layer
	rest  *source // nil if head is all
	self  bool    // the queries are the objects
	total int     // exact, estimated, or 0 if unknown
}

// own is the position among the objects of query i, or -1 if it is not one of them.
func (f *feed) own(i int) int {
	if f.self {
		return i
	}
	return -1
}

// startQueries reads the first batch of --queries.
func (w *world) startQueries(ctx context.Context) (*feed, error) {
	s := w.queryFile
	if w.stats == "" && w.isPipe(s.in) {
		s.readAhead(ctx)
	}
	w.progress("reading queries", 0)
	head := s.newLayer()
	if err := w.readBatch(ctx, s, head); err != nil {
		return nil, err
	}
	return &feed{head: head, rest: s, total: s.estimate()}, nil
}

// An answerer answers queries lo to hi-1 of a layer, or as many of the first as it has room for, at least one.
// It returns their number and a function that writes their rows.
type answerer func(ctx context.Context, queries *layer, lo, hi int) (n int, write func() error, err error)

// stream answers all the queries and closes out. The time spent in answer is query_seconds.
//
// Given several threads it reads, answers and writes at once. Under --stats they take turns, so that answering has the
// cores to itself while it is timed.
func (w *world) stream(ctx context.Context, f *feed, out *geofile.Writer, answer answerer) error {
	if w.stats != "" {
		runtime.GC()
	}
	next := func() (*layer, error) {
		if f.rest == nil || f.rest.ended {
			return nil, nil
		}
		l := f.rest.newLayer()
		return l, w.readBatch(ctx, f.rest, l)
	}
	step := batchShapes
	if w.showsProgress() {
		step = min(step, 1024*w.threads)
	}
	overlap := w.threads > 1 && w.stats == ""
	reading, writing := stage{concurrent: overlap}, stage{concurrent: overlap}
	defer writing.wait()

	p := w.progress("answering", f.total)
	var following *layer
	for l := f.head; l != nil; l = following {
		reading.start(func() (err error) { following, err = next(); return err })
		for lo := 0; lo < len(l.shapes); {
			start := time.Now()
			n, write, err := answer(ctx, l, lo, min(lo+step, len(l.shapes)))
			w.figures.Query.since(start)
			if err != nil {
				return err
			}
			if err := writing.wait(); err != nil {
				return err
			}
			writing.start(func() error {
				if err := write(); err != nil {
					return err
				}
				return out.Flush()
			})
			if !overlap {
				if err := writing.wait(); err != nil {
					return err
				}
			}
			lo += n
			p.add(n)
		}
		if err := reading.wait(); err != nil {
			return err
		}
	}
	if err := writing.wait(); err != nil {
		return err
	}
	return out.Close()
}

// A stage runs one task at a time: beside its caller if it is concurrent, and otherwise when the caller waits for it.
type stage struct {
	concurrent bool
	result     func() error
}

func (s *stage) start(task func() error) {
	s.result = sync.OnceValue(task)
	if s.concurrent {
		go s.result()
	}
}

func (s *stage) wait() error {
	if s.result == nil {
		return nil
	}
	return s.result()
}
