package trial

import (
	"errors"
	"fmt"
	"runtime"
	"testing"

	"github.com/viscount-geo/viscount/internal/method"
)

// Least finds the least memory in which build succeeds, by following its errors, and builds with extra bytes more.
func Least(extra int64, build func(memory int64) (method.Index, error)) (method.Index, error) {
	for memory := int64(0); ; {
		_, err := build(memory)
		short, isShort := errors.AsType[*method.MemoryError](err)
		if isShort && short.Need > memory {
			memory = short.Need
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("in %d bytes: %w", memory, err)
		}
		index, err := build(memory + extra)
		if err == nil && index.Bytes() > memory+extra {
			err = fmt.Errorf("%d bytes kept of %d", index.Bytes(), memory+extra)
		}
		return index, err
	}
}

// WithinCap checks that build allocates no more than memory in all, garbage included, whether it succeeds or reports
// that it cannot fit; and that the index owns up to what it keeps. No other goroutine may be at work.
func WithinCap(t *testing.T, memory int64, build func() (method.Index, error)) {
	t.Helper()
	const allowance = 64 << 10 // for goroutines and the like
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	index, err := build()
	runtime.GC()
	runtime.ReadMemStats(&after)
	allocated, kept := int64(after.TotalAlloc-before.TotalAlloc), int64(after.HeapAlloc-before.HeapAlloc)
	t.Logf("in %d bytes: %d allocated and %d kept; error %v", memory, allocated, kept, err)
	if _, isShort := errors.AsType[*method.MemoryError](err); err != nil && !isShort {
		t.Fatal(err)
	}
	if allocated > memory+allowance {
		t.Errorf("%d bytes allocated, with a cap of %d", allocated, memory)
	}
	if err == nil && kept > index.Bytes()+allowance {
		t.Errorf("%d bytes kept, but %d reported", kept, index.Bytes())
	}
	runtime.KeepAlive(build)
}
