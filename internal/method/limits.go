package method

import (
	"errors"
	"unsafe"
)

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

// A Ledger keeps a build within its memory. Scratch stays charged to the end, since the collector may not have freed it.
type Ledger struct {
	Limit         int64
	kept, scratch int64
}

// Reserve charges bytes that the index will keep and bytes that only the build needs, before they are allocated. It
// returns a *MemoryError, and charges nothing, if they do not fit.
func (l *Ledger) Reserve(kept, scratch int64) error {
	if kept+scratch > l.Left() {
		return l.Besides(&MemoryError{Need: kept + scratch})
	}
	l.kept, l.scratch = l.kept+kept, l.scratch+scratch
	return nil
}

// maxLanes is the most goroutines that get scratch of their own.
const maxLanes = 32

// ReserveLanes charges scratch for one goroutine, and for more while that takes a small share of what is left. It
// returns how many of the threads have some. The charge does not depend on threads, so neither does the index.
func (l *Ledger) ReserveLanes(each int64, threads int) (lanes int, err error) {
	charged := min(max(l.Left()/16/each, 1), maxLanes)
	return min(int(charged), max(threads, 1)), l.Reserve(0, charged*each)
}

// Left is what has not been charged.
func (l *Ledger) Left() int64 { return l.Limit - l.kept - l.scratch }

// Kept is what the index keeps.
func (l *Ledger) Kept() int64 { return l.kept }

// Besides adds what has been charged to a *MemoryError from a part that was given Left. Other errors pass unchanged.
func (l *Ledger) Besides(err error) error {
	if short, ok := errors.AsType[*MemoryError](err); ok {
		return &MemoryError{Need: l.kept + l.scratch + short.Need}
	}
	return err
}
