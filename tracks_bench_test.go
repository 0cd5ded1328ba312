//go:build unix

package viscount_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/viscount-geo/viscount"
)

// BenchmarkTracks compares exact intervals with an index and a count at every frame, on one thread. Each reports the
// pairs in sight, summed over the frames.
func BenchmarkTracks(b *testing.B) {
	for _, name := range []string{"corner", "bottleneck"} {
		b.Run(name, func(b *testing.B) {
			scene, tracks := recordedCrowd(b, name)
			timeCrowd(b, scene, tracks)
		})
	}
	for _, c := range []struct{ vertices, people, frames int }{{130, 50, 2000}, {130, 50, 20000}, {5000, 2000, 250}} {
		b.Run(fmt.Sprintf("people=%d,frames=%d", c.people, c.frames), func(b *testing.B) {
			scene, tracks := filmedCrowd(b, c.vertices, c.people, c.frames)
			timeCrowd(b, scene, tracks)
		})
	}
}

func timeCrowd(b *testing.B, scene *viscount.Scene, tracks []viscount.Track) {
	run := func(b *testing.B, count func() int) {
		b.ReportAllocs()
		pairs := 0
		nanos := viscount.ProcessorNanos(func() {
			for b.Loop() {
				pairs = count()
			}
		})
		b.ReportMetric(nanos/1e6/float64(b.N), "cpu-ms")
		b.ReportMetric(float64(pairs), "pairs")
	}
	b.Run("each-frame", func(b *testing.B) {
		frames := film(scene, tracks)
		run(b, func() (twice int) {
			for _, f := range frames {
				counts, err := f.index(b, scene, 0).CountAll(b.Context(), f.people)
				if err != nil {
					b.Fatal(err)
				}
				for _, n := range counts {
					twice += n - 1
				}
			}
			return twice / 2
		})
	})
	for i, o := range []viscount.TrackOptions{{}, {Range: 2}, {Angle: 120}} {
		b.Run([]string{"sightings", "range", "fov"}[i], func(b *testing.B) {
			run(b, func() (pairs int) {
				for s := range sightings(b, scene, tracks, o) {
					pairs += int(math.Floor(s.End)-math.Ceil(s.Start)) + 1
				}
				return pairs
			})
		})
	}
}
