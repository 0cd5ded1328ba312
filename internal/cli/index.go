package cli

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/viscount-geo/viscount"
)

// options is what the flags ask of an index. Only auto is told about the queries, so that a named method builds the
// same structure whatever they are.
func (w *world) options(queries int, sample []viscount.Shape) viscount.Options {
	o := viscount.Options{Method: viscount.Method(w.method), Memory: int64(w.memory), Threads: w.threads}
	o.Range = float64(w.reach)
	if o.Method == viscount.Auto || w.whyWalk != "" {
		o.Queries, o.Sample = queries, sample
	}
	return o
}

// index builds the index of the objects, for about so many queries like those in the sample.
func (w *world) index(ctx context.Context, objects *layer, queries int, sample []viscount.Shape) (*viscount.Index, error) {
	w.progress("indexing "+counted(len(objects.shapes), "object"), 0)
	defer w.limitGarbage(objects)()
	shapes := objects.shapes
	if objects.disposable { // the index makes a flat copy first, so these can be collected while it is built
		objects.shapes = nil
	}
	start := time.Now()
	ix, err := viscount.NewIndex(ctx, w.Scene, shapes, w.options(queries, sample))
	if err != nil {
		return nil, objects.explain(0, err)
	}
	w.figures.Build.since(start)
	w.record(ix.Stats())
	return ix, nil
}

// prepare reads the objects and the first queries, and builds the index. Unless the objects are the queries, only
// their ids are kept.
func (w *world) prepare(ctx context.Context) (ix *viscount.Index, objects *layer, queries *feed, err error) {
	if w.queryFile != nil { // first, so that a fault in them shows before a long read
		if queries, err = w.startQueries(ctx); err != nil {
			return nil, nil, nil, err
		}
	}
	if objects, err = w.readAll(ctx, w.objectFile); err != nil {
		return nil, nil, nil, err
	}
	if queries == nil {
		queries = &feed{head: objects, self: true, total: len(objects.shapes)}
	}
	objects.disposable = !queries.self && !w.share
	sample := queries.head.shapes[:min(len(queries.head.shapes), batchShapes)]
	ix, err = w.index(ctx, objects, queries.total, sample)
	return ix, objects, queries, err
}

const (
	// runtimeAllowance is the room that garbage gets beyond what the process has to hold.
	runtimeAllowance = 32 << 20
	// walkBytesPerVertex is a generous price, while it is built, of the walk's index, which --memory does not cover.
	walkBytesPerVertex = 96
)

// limitGarbage keeps garbage from taking the process far past --memory: left alone, the runtime lets the heap grow to
// twice what is in use. The limit is soft, and GOMEMLIMIT overrides it. Call the result once the index is built, to
// make sure that queries have room.
func (w *world) limitGarbage(held ...*layer) (built func()) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	vertices := w.Info().Vertices
	for _, l := range held {
		for _, s := range l.shapes {
			vertices += countVertices(s)
		}
	}
	runtime.GC()
	limit := liveBytes() + int64(w.memory) + int64(vertices)*walkBytesPerVertex + runtimeAllowance
	debug.SetMemoryLimit(limit)
	return func() { debug.SetMemoryLimit(max(limit, liveBytes()+w.figures.Bytes/8+2*runtimeAllowance)) }
}

// liveBytes is the heap in use at the last collection.
func liveBytes() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
