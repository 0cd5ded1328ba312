package motion

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/viscount-geo/viscount/internal/sight"
)

const (
	// A window holds about this many steps of each mover.
	windowSteps = 64
	// Only one fix in this many is sorted to find where windows end.
	tickSteps = 8
	// A stretch of this many steps or fewer is not divided.
	leafSteps = 4
)

// A stretch is a node in a tree over consecutive steps of one run. Its first child follows it.
type stretch struct {
	box         box
	start, end  float64
	first, last int // steps
	second      int // its second child, or 0 in a leaf
}

func (s *stretch) steps() int { return s.last - s.first + 1 }

// A piece is the part of a run that is in one window.
type piece struct {
	run        run
	start, end float64
	stretch    int // the root of its tree
	group      int // the root of its window's tree
}

// A group is a node in a tree over the pieces of one window. Its first child follows it.
type group struct {
	box       box
	size      int // pieces
	lastMover int
	second    int // its second child or, if size is 1, its piece
}

// A timeline holds the windows.
type timeline struct {
	movers    *Movers
	stretches []stretch
	pieces    []piece
	groups    []group
	byMover   [][]int           // pieces, in order of time
	doors     func() *sight.Map // for horizons
}

func newTimeline(m *Movers) *timeline {
	l := &timeline{movers: m, byMover: make([][]int, m.count), stretches: make([]stretch, 0, 3*len(m.fixes)/leafSteps)}
	l.doors = sync.OnceValue(func() *sight.Map { return sight.NewMap(m.mesh, nil, nil) })
	waiting := m.runsByStart()
	var present []run
	from := math.Inf(-1)
	for _, to := range m.windowEnds() {
		present = slices.DeleteFunc(present, func(r run) bool { return m.end(r) < from })
		for len(waiting) > 0 && m.start(waiting[0]) < to {
			present, waiting = append(present, waiting[0]), waiting[1:]
		}
		var members []int
		for _, r := range present {
			p := piece{r, max(from, m.start(r)), min(to, m.end(r)), len(l.stretches), len(l.groups)}
			_, first := m.stepsAt(r, p.start)
			last, _ := m.stepsAt(r, p.end)
			l.addStretch(first, max(first, last))
			members = append(members, len(l.pieces))
			l.byMover[r.mover] = append(l.byMover[r.mover], len(l.pieces))
			l.pieces = append(l.pieces, p)
		}
		if len(members) > 0 {
			l.addGroup(members)
		}
		from = to
	}
	return l
}

// windowEnds returns rising times, the last of them infinite. A window ends when the movers in it have taken enough
// steps, or when it has several times as many runs as are ever present at once.
func (m *Movers) windowEnds() []float64 {
	type mark struct {
		time     float64
		arrivals int // 1 for a start, -1 for an end, and 0 for a tick
	}
	var marks []mark
	for _, r := range m.runs {
		marks = append(marks, mark{m.start(r), 1}, mark{m.end(r), -1})
		// Runs tick out of phase, so that a window can end at any frame.
		for i := r.first + 1 + r.mover%tickSteps; i < r.last; i += tickSteps {
			marks = append(marks, mark{m.fixes[i].T, 0})
		}
	}
	slices.SortFunc(marks, func(a, b mark) int { return cmp.Or(cmp.Compare(a.time, b.time), b.arrivals-a.arrivals) })
	var ends []float64
	var present, peak, arrivals, steps int
	for i, mark := range marks {
		if i > 0 && mark.time > marks[i-1].time && (steps >= windowSteps*peak || arrivals >= 2*peak+4) {
			ends = append(ends, mark.time)
			peak, arrivals, steps = present, 0, 0
		}
		present += mark.arrivals
		peak, arrivals = max(peak, present), arrivals+max(mark.arrivals, 0)
		if mark.arrivals == 0 {
			steps += tickSteps
		}
	}
	return append(ends, math.Inf(1))
}

// addStretch adds the tree over the steps from first to last, and returns its box.
func (l *timeline) addStretch(first, last int) box {
	fixes, at := l.movers.fixes, len(l.stretches)
	s := stretch{box{fixes[first].At, fixes[first].At}, fixes[first].T, fixes[last+1].T, first, last, 0}
	l.stretches = append(l.stretches, s)
	if s.steps() <= leafSteps {
		for _, fix := range fixes[first+1 : last+2] {
			s.box = s.box.join(box{fix.At, fix.At})
		}
	} else {
		middle := first + (s.steps()/leafSteps+1)/2*leafSteps
		s.box = l.addStretch(first, middle-1)
		s.second = len(l.stretches)
		s.box = s.box.join(l.addStretch(middle, last))
	}
	l.stretches[at] = s
	return s.box
}

// addGroup adds the tree over some pieces, which it splits across the longer side of their box.
func (l *timeline) addGroup(pieces []int) {
	boxOf := func(p int) *box { return &l.stretches[l.pieces[p].stretch].box }
	g := group{box: *boxOf(pieces[0]), size: len(pieces), second: pieces[0]}
	for _, p := range pieces {
		g.box, g.lastMover = g.box.join(*boxOf(p)), max(g.lastMover, l.pieces[p].run.mover)
	}
	at := len(l.groups)
	l.groups = append(l.groups, g)
	if len(pieces) == 1 {
		return
	}
	size := minus(g.box.max, g.box.min)
	centre := func(p int) float64 {
		if b := boxOf(p); size.X > size.Y {
			return b.min.X + b.max.X
		} else {
			return b.min.Y + b.max.Y
		}
	}
	slices.SortFunc(pieces, func(p, q int) int { return cmp.Compare(centre(p), centre(q)) })
	l.addGroup(pieces[:len(pieces)/2])
	l.groups[at].second = len(l.groups)
	l.addGroup(pieces[len(pieces)/2:])
}
