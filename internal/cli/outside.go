package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/internal/parallel"
)

const (
	trialShapes = 1000 // how many of a file's first shapes decide whether it is misplaced as a whole
	namedIDs    = 5    // how many ids a warning gives
)

// strays applies --outside to one file, and keeps the tally for its warnings.
type strays struct {
	w          *world
	in         *input
	noun       string
	convert    conversion
	skipped    tally
	snapped    tally
	farthest   float64
	trial      []viscount.Shape // the first shapes as given, until they are judged
	trialOut   int
	trialEnded bool
}

func (w *world) newStrays(in *input, noun string, convert conversion) *strays {
	return &strays{w: w, in: in, noun: noun, convert: convert, trialEnded: w.flags.Changed("outside")}
}

// A tally is a number of shapes, with the first few ids.
type tally struct {
	n   int
	ids []string
}

func (t *tally) add(id string) {
	if t.n++; t.n <= namedIDs {
		t.ids = append(t.ids, strings.Clone(id))
	}
}

// String is "id 7" or "ids 7, 9, ...".
func (t tally) String() string {
	switch {
	case t.n == 1:
		return "id " + t.ids[0]
	case t.n > len(t.ids):
		return "ids " + strings.Join(t.ids, ", ") + ", ..."
	}
	return "ids " + strings.Join(t.ids, ", ")
}

// A verdict is what becomes of one shape.
type verdict struct {
	kept    viscount.Shape // in the world's frame; nil if skipped
	moved   float64        // by snapping
	outside bool
	err     error
}

func (v verdict) inside() bool { return v.kept != nil && !v.outside }

// judge checks a shape and applies --outside to it. It changes nothing, so any goroutine may call it.
func (w *world) judge(given viscount.Shape, convert conversion) (v verdict) {
	if given == nil {
		return v
	}
	placed, err := convert.shape(given)
	converted := err == nil
	if converted {
		if err = w.Check(placed); err == nil {
			v.kept = placed
			return v
		}
		if err = convert.restate(err); !errors.As(err, new(*viscount.OutsideError)) {
			v.err = err
			return v
		}
	}
	v.outside = true // or too far away to convert
	switch {
	case w.outside == outsideError:
		v.err = fmt.Errorf("the shape %w", err)
		if !converted {
			v.err = err
		}
	case w.outside == outsideSnap && converted:
		if moved, far := w.Snap(placed); w.Check(moved) == nil {
			v.kept, v.moved = moved, far
		}
	}
	return v
}

// admit judges the current batch of s, and stores what is kept of each feature in shapes.
func (w *world) admit(ctx context.Context, s *source, shapes []viscount.Shape) error {
	if len(s.verdicts) < len(s.features) {
		s.verdicts = make([]verdict, len(s.features))
	}
	if err := parallel.Chunks(ctx, w.threads, len(s.features), 256, func(_, start, end int) {
		for i := start; i < end; i++ {
			s.verdicts[i] = w.judge(s.features[i].Shape, s.convert)
		}
	}); err != nil {
		return err
	}
	for i, f := range s.features {
		v := &s.verdicts[i]
		if v.err != nil {
			return s.fault(f, v.err)
		}
		shapes[i] = v.kept
		if err := s.strays.add(f.ID, f.Shape, v); err != nil {
			return err
		}
	}
	if s.ended {
		s.verdicts = nil
		return s.strays.endTrial()
	}
	return nil
}

// add counts the next shape of the file. It fails if the file now turns out to be misplaced as a whole.
func (t *strays) add(id string, given viscount.Shape, v *verdict) error {
	switch {
	case v.outside && v.kept == nil:
		t.skipped.add(id)
	case v.outside:
		t.snapped.add(id)
		t.farthest = max(t.farthest, v.moved)
	}
	if t.trialEnded || given == nil {
		return nil
	}
	t.trial = append(t.trial, given)
	if v.outside {
		t.trialOut++
	}
	if len(t.trial) == trialShapes {
		return t.endTrial()
	}
	return nil
}

// endTrial fails if most of the first shapes were outside. Call it at the end of a file, which may be a short one.
func (t *strays) endTrial() error {
	trial, ended := t.trial, t.trialEnded
	t.trial, t.trialEnded = nil, true
	if ended || 2*t.trialOut <= len(trial) {
		return nil
	}
	var which string
	switch {
	case len(trial) == 1:
		which = "its only " + t.noun + " lies"
	case len(trial) == trialShapes:
		which = fmt.Sprintf("%s of its first %s lie", grouped(int64(t.trialOut)), counted(len(trial), t.noun))
	default:
		which = fmt.Sprintf("%d of its %s lie", t.trialOut, counted(len(trial), t.noun))
	}
	advice := append(t.diagnose(trial), "To go on without those outside, give --outside skip.")
	return fmt.Errorf("%s: %s outside the scene\n  %s", t.in.name(), which, strings.Join(advice, "\n  "))
}

// report prints the warnings, at the end of the file.
func (t *strays) report() {
	if t.snapped.n > 0 {
		t.w.warnf("%s: snapped %s into the scene, by at most %s (%v)",
			t.in.name(), counted(t.snapped.n, t.noun), t.w.frame.length(t.farthest), t.snapped)
	}
	if t.skipped.n > 0 {
		state := "outside the scene"
		if t.w.outside == outsideSnap {
			state = "still outside the scene after snapping"
		}
		t.w.warnf("%s: skipped %s %s (%v)", t.in.name(), counted(t.skipped.n, t.noun), state, t.skipped)
	}
}
