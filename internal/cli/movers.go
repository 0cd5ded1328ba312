package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/internal/exact"
)

// A cast is the movers of --tracks, in the order in which the file first names them, and when they see each other.
type cast struct {
	ids []string
	// tracks are in the world's frame and the file's order. A fix that is skipped stays, outside the scene, since it
	// makes a gap.
	tracks    []viscount.Track
	clock     geofile.Clock
	sightings *viscount.Sightings

	rows [][]int // for each fix, its position in the file's fixes
}

// follow applies --outside to the tracks, finds the sightings under --max-gap, --range and --fov, and prints the file's
// warnings. The time of the search is query_seconds.
func (w *world) follow(ctx context.Context) (*cast, error) {
	c, err := w.gatherMovers(ctx)
	if err != nil {
		return nil, err
	}
	w.verbosef("%s: %s of %s", w.tracks.name(), counted(len(w.trackFile.Fixes), "fix"), counted(len(c.ids), "mover"))
	w.progress("following "+counted(len(c.ids), "mover"), 0)
	faults := trackFaults{w: w}
	start := time.Now()
	o := w.trackOptions()
	o.Skip = func(e *viscount.FixError) error { return faults.add(w.trackFile.Fixes[c.rows[e.Track][e.Fix]], e) }
	if c.sightings, err = w.Sightings(ctx, c.tracks, o); err != nil {
		return nil, err
	}
	w.figures.Query.since(start)
	faults.report()
	w.record(c.sightings.Stats())
	return c, nil
}

// trackOptions is what the flags ask of a search. It skips faults without a word, since follow reports them.
func (j *job) trackOptions() viscount.TrackOptions {
	return viscount.TrackOptions{
		MaxGap: float64(j.maxGap), Range: float64(j.reach), Angle: float64(j.fov), Threads: j.threads,
		Skip: func(*viscount.FixError) error { return nil },
	}
}

// gatherMovers brings the fixes into the frame, and sorts them by mover.
func (w *world) gatherMovers(ctx context.Context) (*cast, error) {
	file := w.trackFile
	c, movers := &cast{clock: file.Clock}, map[string]int{}
	p := w.progress("placing fixes", len(file.Fixes))
	for row, fix := range file.Fixes {
		if p.add(1); ctx.Err() != nil {
			return nil, ctx.Err()
		}
		given := viscount.Shape(fix.At)
		v := w.judge(given, file.convert)
		if v.err != nil {
			return nil, &geofile.Error{File: w.tracks.name(), Place: fix.Place, Err: v.err}
		}
		if err := file.strays.add(fix.ID, given, &v); err != nil {
			return nil, err
		}
		at, kept := v.kept.(viscount.Point)
		if !kept {
			at = file.stray(fix.At)
		}
		i, known := movers[fix.ID]
		if !known {
			i, movers[fix.ID] = len(c.ids), len(c.ids)
			c.ids, c.tracks, c.rows = append(c.ids, fix.ID), append(c.tracks, nil), append(c.rows, nil)
		}
		c.tracks[i], c.rows[i] = append(c.tracks[i], viscount.Fix{T: fix.T, At: at}), append(c.rows[i], row)
	}
	return c, file.strays.endTrial()
}

// stray is the place in the frame of a fix that is outside the scene, or a far corner if the frame has none for it.
func (t *trackFile) stray(given viscount.Point) viscount.Point {
	if placed, err := t.convert.shape(given); err == nil {
		return placed.(viscount.Point)
	}
	return viscount.Point{X: exact.MaxCoordinate, Y: exact.MaxCoordinate}
}

// trackFaults keeps the tally of what a search leaves out.
type trackFaults struct {
	w                       *world
	conflicts, fixes, steps places
}

func (f *trackFaults) add(fix geofile.Fix, e *viscount.FixError) error {
	switch {
	case errors.Is(e, viscount.ErrTwoPlaces):
		f.conflicts.add(fix.Place)
	case !e.Step:
		f.fixes.add(fix.Place)
	case f.w.outside == outsideError:
		return &geofile.Error{File: f.w.tracks.name(), Place: fix.Place,
			Err: fmt.Errorf("the step of %s to this fix %w", fix.ID, f.w.trackFile.convert.restate(e.Err))}
	default:
		f.steps.add(fix.Place)
	}
	return nil
}

func (f *trackFaults) report() {
	w := f.w
	if f.conflicts.n > 0 {
		w.warnf("%s: ignored %s with a second place for the same mover and time, and kept the first (%v)",
			w.tracks.name(), counted(f.conflicts.n, "fix"), f.conflicts)
	}
	w.trackFile.strays.skipped = tally{} // they are named below, by their places
	w.trackFile.strays.report()
	var skipped []string
	if f.fixes.n > 0 {
		skipped = append(skipped, fmt.Sprintf("%s outside the scene (%v)", counted(f.fixes.n, "fix"), f.fixes))
	}
	if f.steps.n > 0 {
		skipped = append(skipped, fmt.Sprintf("%s leaving the scene (to %v)", counted(f.steps.n, "step"), f.steps))
	}
	if skipped != nil {
		w.warnf("%s: skipped %s; movers are absent there", w.tracks.name(), strings.Join(skipped, " and "))
	}
}

// places is a number of places in a file, with the earliest few.
type places struct {
	n     int
	first []geofile.Place
}

func (p *places) add(at geofile.Place) {
	i := len(p.first)
	for i > 0 && (at.Line < p.first[i-1].Line || at.Feature < p.first[i-1].Feature) {
		i--
	}
	p.n++
	p.first = slices.Insert(p.first, i, at)[:min(p.n, namedIDs)]
}

// String is "line 7" or "lines 7, 9, ...", or the like for features if the file has no lines to tell them apart.
func (p places) String() string {
	noun, numbers := "line", make([]string, len(p.first))
	for i, at := range p.first {
		if numbers[i] = strconv.Itoa(at.Line); at.Feature > 0 {
			noun, numbers[i] = "feature", strconv.Itoa(at.Feature)
		}
	}
	if p.n > 1 {
		noun = plural(noun)
	}
	if p.n > len(numbers) {
		numbers = append(numbers, "...")
	}
	return noun + " " + strings.Join(numbers, ", ")
}
