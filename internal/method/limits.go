package method

import (
	"context"
	"sync"
	"sync/atomic"
	"unsafe"
)

// Parallel calls do for each i from 0 to n-1, on at most threads goroutines. Each has its own lane, a number below
// threads, for the state that it reuses. It stops early, and returns ctx's error, if ctx ends.
func Parallel(ctx context.Context, threads, n int, do func(lane, i int)) error {
	var taken atomic.Int64
	var group sync.WaitGroup
	for lane := range min(max(threads, 1), n) {
		group.Go(func() {
			for i := taken.Add(1) - 1; i < int64(n) && ctx.Err() == nil; i = taken.Add(1) - 1 {
				do(lane, int(i))
			}
		})
	}
	group.Wait()
	return ctx.Err()
}

// SliceBytes is about what the allocator takes for a slice of n elements, with its rounding up.
func SliceBytes[E any](n int) int64 {
	const small, page = 32 << 10, 8 << 10
	var e E
	size := int64(n) * int64(unsafe.Sizeof(e))
	if size > small {
		return (size + page - 1) / page * page
	}
	return size + size/8 + 8
}
