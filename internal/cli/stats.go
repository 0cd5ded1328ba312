package cli

import (
	"cmp"
	"encoding/json"
	"os"
	"time"

	"github.com/viscount-geo/viscount"
)

// figures is what --stats writes.
type figures struct {
	Method viscount.Method `json:"method"`
	Build  stopwatch       `json:"build_seconds"`
	Query  stopwatch       `json:"query_seconds"`
	Bytes  int64           `json:"index_bytes"`
}

// A stopwatch is a sum of seconds.
type stopwatch float64

// since adds the time that has passed since start.
func (s *stopwatch) since(start time.Time) { *s += stopwatch(time.Since(start).Seconds()) }

// useWalk settles auto, for a reason that the library cannot know.
func (j *job) useWalk(reason string) { j.method, j.whyWalk = string(viscount.Walk), reason }

// record notes which method answers.
func (j *job) record(s viscount.Stats) {
	j.figures.Method, j.figures.Bytes = s.Method, s.Bytes
	size := byteSize(s.Bytes)
	if s.Reason = cmp.Or(j.whyWalk, s.Reason); s.Reason != "" {
		j.verbosef("method %s, %v: %s", s.Method, &size, s.Reason)
	} else {
		j.verbosef("method %s, %v", s.Method, &size)
	}
}

func (j *job) writeStats() error {
	if j.figures.Query > 0 {
		j.verbosef("%.3g s to build, %.3g s to answer", j.figures.Build, j.figures.Query)
	}
	if j.stats == "" {
		return nil
	}
	text, err := json.MarshalIndent(j.figures, "", "  ")
	if err != nil {
		return err
	}
	if j.stats == "-" {
		j.printf("%s", text)
		return nil
	}
	return os.WriteFile(j.stats, append(text, '\n'), 0o666)
}
