package viscount

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/motion"
)

// A Fix is where a mover is at one time. Time is in any unit, finite, and at most 1e30 in magnitude.
type Fix struct {
	T  float64
	At Point
}

// A Track is the fixes of one mover, in any order; equal ones count once. The mover goes straight, at constant speed,
// from each to the next, and is present from the first to the last.
type Track []Fix

// TrackOptions says how movers see. The zero value sets no limit.
type TrackOptions struct {
	// MaxGap makes a mover absent between fixes that are farther apart in time, by more than the rounding of the two
	// times. It is still present at the fixes.
	MaxGap float64
	// Range is the greatest length of a sightline.
	Range float64
	// Angle is the width in degrees, up to 360, of a closed field of view about the direction of travel. A mover keeps
	// its heading while it stands, and at a fix has that of both steps. Before it first moves it faces the way it will
	// go, and if it never moves it sees all round.
	Angle float64
	// Threads is as in [Options].
	Threads int
	// Skip is told of each fix or step that is outside the scene, and of each second place for one time, before the
	// search begins. If it returns nil, the second place is ignored, and the mover is absent from what is outside. If
	// Skip is nil, the first of them is an error.
	Skip func(*FixError) error
}

// A FixError says which fix an error is about.
type FixError struct {
	Track, Fix int   // positions, from 0
	Step       bool  // the fault is in the step that ends at the fix
	Err        error // [ErrTwoPlaces], an [*OutsideError], or a number that is out of range
}

// ErrTwoPlaces says that an earlier fix of a track gives another place for the same time.
var ErrTwoPlaces = errors.New("a second place for the same time")

func (e *FixError) Error() string {
	if e.Step {
		return fmt.Sprintf("track %d, the step to fix %d: %v", e.Track+1, e.Fix+1, e.Err)
	}
	return fmt.Sprintf("track %d, fix %d: %v", e.Track+1, e.Fix+1, e.Err)
}

func (e *FixError) Unwrap() error { return e.Err }

// A Sighting is a maximal closed interval, perhaps an instant, in which the mover of track A sees that of track B.
// Its ends are found exactly, and then rounded.
type Sighting struct {
	A, B       int
	Start, End float64
}

// Sightings holds every [Sighting] among some tracks. Unless they have a field of view, sight is mutual, and a pair is
// given once, with A < B.
type Sightings struct {
	all      []motion.Sighting
	movers   *motion.Movers
	directed bool
}

// Sightings finds when movers see each other at the same moment. It solves for the times at which a sightline meets a
// corner, and so misses no glimpse between fixes. A fault in a track is a [*FixError].
func (s *Scene) Sightings(ctx context.Context, tracks []Track, o TrackOptions) (*Sightings, error) {
	c, err := Options{Threads: o.Threads}.config()
	if err != nil {
		return nil, err
	}
	if !(o.MaxGap >= 0 && o.Range >= 0 && 0 <= o.Angle && o.Angle <= 360) {
		return nil, errors.New("the options MaxGap and Range must be 0 or more, and Angle from 0 to 360")
	}
	movers, err := s.movers(ctx, tracks, o)
	if err != nil {
		return nil, err
	}
	all, _, err := movers.Sightings(ctx, motion.Limits{Range: o.Range, Angle: o.Angle}, c.Threads)
	if err != nil {
		return nil, err
	}
	return &Sightings{all, movers, o.Angle != 0}, nil
}

func (s *Scene) movers(ctx context.Context, tracks []Track, o TrackOptions) (*motion.Movers, error) {
	n := 0
	for _, track := range tracks {
		n += len(track)
	}
	movers := motion.NewMovers(s.mesh, cmp.Or(o.MaxGap, math.Inf(1)), n)
	var fixes []motion.Fix
	for i, track := range tracks {
		fixes = fixes[:0]
		for j, fix := range track {
			if !(math.Abs(fix.T) <= exact.MaxCoordinate) {
				return nil, &FixError{i, j, false, fmt.Errorf("the time %g is not a number of at most 1e30", fix.T)}
			}
			if !fix.At.exact().InRange() {
				return nil, &FixError{i, j, false, s.Check(fix.At)}
			}
			fixes = append(fixes, motion.Fix{T: fix.T, At: fix.At.exact()})
		}
		err := movers.Add(ctx, fixes, func(f motion.Fault) error {
			e := &FixError{i, f.Fix, f.Kind == motion.StepOutside, ErrTwoPlaces}
			if f.Kind != motion.Conflict {
				e.Err = s.Check(Path{Point(f.From), track[f.Fix].At})
			}
			if o.Skip == nil {
				return e
			}
			return o.Skip(e)
		})
		if err != nil {
			return nil, err
		}
	}
	return movers, nil
}

// All yields the sightings by A, then B, then time.
func (s *Sightings) All() iter.Seq[Sighting] {
	return func(yield func(Sighting) bool) {
		for _, x := range s.all {
			if !yield(Sighting(x)) {
				return
			}
		}
	}
}

// Present yields each longest stretch of a track in which its mover is present, with the track's position, by track and
// then time. A stretch has its fixes in order; one that lasts an instant has its fix twice.
func (s *Sightings) Present() iter.Seq2[int, Track] {
	return func(yield func(int, Track) bool) {
		for mover, fixes := range s.movers.Runs() {
			stretch := make(Track, len(fixes))
			for i, fix := range fixes {
				stretch[i] = Fix{fix.T, Point(fix.At)}
			}
			if !yield(mover, stretch) {
				return
			}
		}
	}
}

// Stats describes the search, which is always a walk.
func (s *Sightings) Stats() Stats {
	return Stats{Method: Walk, Reason: "no other method follows movers", Bytes: s.movers.Bytes()}
}

// Counts returns, for each track, how many of the others its mover ever sees.
func (s *Sightings) Counts() []int {
	counts := make([]int, s.movers.Len())
	for i, x := range s.all {
		if i > 0 && x.A == s.all[i-1].A && x.B == s.all[i-1].B {
			continue
		}
		if counts[x.A]++; !s.directed {
			counts[x.B]++
		}
	}
	return counts
}

// An Encounter sums up what the mover of track A sees of that of track B.
type Encounter struct {
	A, B     int
	InSight  float64 // the length of the sightings
	Together float64 // how long both are present
	Bouts    int     // the number of sightings
}

// Encounters returns one for each pair that shares a moment, in sight or not, by A and then B.
func (s *Sightings) Encounters(ctx context.Context) ([]Encounter, error) {
	together, err := s.movers.Together(ctx)
	if err != nil {
		return nil, err
	}
	encounters := make([]Encounter, 0, len(together))
	for pair, length := range together {
		if encounters = append(encounters, Encounter{A: pair[0], B: pair[1], Together: length}); s.directed {
			encounters = append(encounters, Encounter{A: pair[1], B: pair[0], Together: length})
		}
	}
	slices.SortFunc(encounters, func(x, y Encounter) int { return cmp.Or(x.A-y.A, x.B-y.B) })
	rest := s.all
	for i := range encounters {
		e := &encounters[i]
		for ; len(rest) > 0 && rest[0].A == e.A && rest[0].B == e.B; rest = rest[1:] {
			e.InSight += rest[0].End - rest[0].Start
			e.Bouts++
		}
		e.InSight = min(e.InSight, e.Together) // which rounding could pass
	}
	return encounters, nil
}
