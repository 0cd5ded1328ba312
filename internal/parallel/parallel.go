// Package parallel shares a range of independent jobs among goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each calls do once for each i in [0, n), on up to threads goroutines numbered from 0. With one thread it uses the
// caller's. If ctx ends, it skips the jobs not yet begun and returns ctx's error.
func Each(ctx context.Context, threads, n int, do func(worker, i int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= n {
				return
			}
			do(worker, i)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(threads, n); worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	return ctx.Err()
}

// Chunks is Each over runs of up to size indexes, for jobs too small to hand out one by one.
func Chunks(ctx context.Context, threads, n, size int, do func(worker, start, end int)) error {
	return Each(ctx, threads, (n+size-1)/size, func(worker, i int) { do(worker, i*size, min(n, (i+1)*size)) })
}
