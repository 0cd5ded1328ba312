//go:build unix

package trial

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"syscall"
	"testing"

	"github.com/viscount-geo/viscount/internal/method"
)

// ProcessorNanos is the processor time that the process takes for run. Other work on the machine changes it little.
func ProcessorNanos(run func()) float64 {
	now := func() int64 {
		var usage syscall.Rusage
		if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
			panic(err)
		}
		return usage.Utime.Nano() + usage.Stime.Nano()
	}
	runtime.GC()
	start := now()
	run()
	return float64(now() - start)
}

// Budgets is a benchmark of a method's query time, build time and bytes at each budget in MiB, on one thread. The mean
// count shows that the answers agree. One run of each is enough: use -benchtime 1x.
func Budgets[I method.Index](b *testing.B, name string, w Workload, build Maker[I], budgets ...int64) {
	const rounds, queries = 5, 2000
	for _, memory := range budgets {
		b.Run(fmt.Sprintf("%s/%d/%dMiB", name, w.Objects.Len(), memory), func(b *testing.B) {
			var index I
			var err error
			built := ProcessorNanos(func() {
				index, err = build(b.Context(), w.Mesh, w.Objects, method.Config{Memory: memory << 20, Threads: 1})
			})
			if _, short := errors.AsType[*method.MemoryError](err); short {
				b.Skip(err)
			} else if err != nil {
				b.Fatal(err)
			}
			cursor, seen, nanos := index.NewCursor(), 0, []float64{}
			for b.Loop() {
				for round := range rounds {
					nanos = append(nanos, ProcessorNanos(func() {
						for i := range queries {
							n, _ := cursor.Count(w.Queries[(round*queries+i)%len(w.Queries)])
							seen += n
						}
					}))
				}
			}
			b.ReportMetric(slices.Min(nanos)/queries, "ns/op")
			b.ReportMetric(built/1e9, "build-s")
			b.ReportMetric(float64(index.Bytes())/(1<<20), "MiB")
			b.ReportMetric(float64(seen)/float64(len(nanos)*queries), "seen/op")
		})
	}
}
