package motion

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
)

// A Fix is a place at a time. Both are in range.
type Fix struct {
	T  float64
	At exact.Point
}

// A Fault is a reason to leave out part of a track.
type Fault struct {
	Kind FaultKind
	Fix  int         // its position in the track
	From exact.Point // where the step to the fix starts, if the step is at fault; else the fix's own place
}

// A FaultKind says what is wrong.
type FaultKind uint8

const (
	Conflict    FaultKind = iota // an earlier fix of the track gives another place for the same time
	FixOutside                   // the fix is not in the scene, so no step begins or ends there
	StepOutside                  // the step to the fix leaves the scene, though both its ends are in it
)

// Movers holds tracks that are ready for a search.
type Movers struct {
	lookPrice int64 // lookTriangles, except in tests

	mesh   *mesh.Mesh
	maxGap float64
	count  int

	runs []run // by mover, and then by time
	// Step i goes from fixes[i] to fixes[i+1], unless the first is the last of its run.
	fixes []Fix
	// Step i is covered by the triangles near[nearStart[i]:nearStart[i+1]]. The first holds its start. Where it touches
	// a vertex, they include every triangle at that vertex.
	near      []int32
	nearStart []int
	// During step i, the mover faces the way that step heading[i] goes. It is noHeading for one that never moves.
	heading []int

	order []int
	trace []mesh.Step
}

const noHeading = -1

// A run is a longest stretch of time in which a mover is present. A lone fix is stored twice, as a step of no duration.
type run struct {
	mover       int
	first, last int // fixes
}

// NewMovers returns an empty list with room for about n fixes. A mover is absent between fixes that are more than
// maxGap apart, which may be infinite.
func NewMovers(m *mesh.Mesh, maxGap float64, n int) *Movers {
	return &Movers{lookPrice: lookTriangles, mesh: m, maxGap: maxGap, fixes: make([]Fix, 0, n), near: make([]int32, 0, n+n/8),
		nearStart: make([]int, 1, n+1), heading: make([]int, 0, n)}
}

// Len is the number of movers.
func (m *Movers) Len() int { return m.count }

// Runs yields each run's mover and fixes, which must not be changed.
func (m *Movers) Runs() iter.Seq2[int, []Fix] {
	return func(yield func(int, []Fix) bool) {
		for _, r := range m.runs {
			if !yield(r.mover, m.fixes[r.first:r.last+1]) {
				return
			}
		}
	}
}

// Bytes is the memory that the movers and the mesh hold.
func (m *Movers) Bytes() int64 {
	return m.mesh.Bytes() + method.SliceBytes[run](cap(m.runs)) + method.SliceBytes[Fix](cap(m.fixes)) +
		method.SliceBytes[int32](cap(m.near)) + method.SliceBytes[int](cap(m.nearStart)+cap(m.heading))
}

// Add adds a mover, whose fixes may be in any order. It calls skip for each fault, and stops if that returns an error.
// After an error, m is of no further use.
func (m *Movers) Add(ctx context.Context, track []Fix, skip func(Fault) error) error {
	m.order = m.order[:0]
	for i := range track {
		m.order = append(m.order, i)
	}
	slices.SortStableFunc(m.order, func(i, j int) int { return cmp.Compare(track[i].T, track[j].T) })

	firstRun := len(m.runs)
	var last Fix
	var lastPlace mesh.Place
	present := false
	for k, i := range m.order {
		if err := ctx.Err(); err != nil {
			return err
		}
		fix := track[i]
		if k > 0 && fix.T == last.T {
			if fix.At != last.At {
				if err := skip(Fault{Conflict, i, fix.At}); err != nil {
					return err
				}
			}
			continue
		}
		place, inside := m.mesh.Locate(fix.At)
		var err error
		joined := present && inside && !m.isGap(last.T, fix.T)
		if !inside {
			err = skip(Fault{FixOutside, i, fix.At})
		} else if joined && !m.cover(last.At, fix.At, lastPlace) {
			joined, err = false, skip(Fault{StepOutside, i, last.At})
		}
		if err != nil {
			return err
		}
		if present && !joined {
			m.endRun(lastPlace)
		}
		if inside {
			if !joined {
				m.runs = append(m.runs, run{mover: m.count, first: len(m.fixes)})
			}
			m.fixes = append(m.fixes, fix)
		}
		last, lastPlace, present = fix, place, inside
	}
	if present {
		m.endRun(lastPlace)
	}
	m.face(m.runs[firstRun:])
	m.count++
	return nil
}

// isGap reports whether two times are too far apart, whatever they were before they were rounded: fixes at 0.3 and 0.4
// are not more than 0.1 apart, though their float64 values are.
func (m *Movers) isGap(from, to float64) bool {
	return to-from > m.maxGap && math.Nextafter(to, from)-math.Nextafter(from, to) > m.maxGap
}

// cover records the triangles of the step from p, which is at a place, to q. It returns false, and records nothing, if
// the step leaves the scene.
func (m *Movers) cover(p, q exact.Point, at mesh.Place) bool {
	start := len(m.near)
	if p == q {
		m.near = append(m.near, m.mesh.Triangle(at))
	} else {
		var inside bool
		if m.trace, inside = m.mesh.Trace(m.trace[:0], p, q, at); !inside {
			return false
		}
		for _, piece := range m.trace {
			m.near = append(m.near, piece.Triangle)
			m.coverVertex(piece.To)
		}
	}
	m.coverVertex(at)
	if rest := m.near[start+1:]; len(rest) > 0 {
		slices.Sort(rest)
		rest = slices.DeleteFunc(slices.Compact(rest), func(t int32) bool { return t == m.near[start] })
		m.near = m.near[:start+1+len(rest)]
	}
	m.nearStart = append(m.nearStart, len(m.near))
	return true
}

func (m *Movers) coverVertex(at mesh.Place) {
	if at.Kind == mesh.Vertex {
		for e := range m.mesh.Spokes(at.Index) {
			m.near = append(m.near, e/3)
		}
	}
}

// endRun ends the last run at the last fix, which is at a place.
func (m *Movers) endRun(at mesh.Place) {
	r := &m.runs[len(m.runs)-1]
	if fix := m.fixes[r.first]; r.first == len(m.fixes)-1 {
		m.cover(fix.At, fix.At, at)
		m.fixes = append(m.fixes, fix)
	}
	r.last = len(m.fixes) - 1
	m.nearStart = append(m.nearStart, len(m.near))
}

// face gives headings to the runs of one mover. It keeps its heading while it stands, and over gaps. Before it first
// moves, it faces the way that it will go.
func (m *Movers) face(runs []run) {
	heading := noHeading
	for _, r := range runs {
		for i := r.first; i <= r.last; i++ {
			if i < r.last && m.fixes[i].At != m.fixes[i+1].At {
				for j := runs[0].first; heading == noHeading && j < i; j++ {
					m.heading[j] = i
				}
				heading = i
			}
			m.heading = append(m.heading, heading)
		}
	}
}

// triangles returns those that cover a step.
func (m *Movers) triangles(step int) []int32 { return m.near[m.nearStart[step]:m.nearStart[step+1]] }

func (m *Movers) start(r run) float64 { return m.fixes[r.first].T }
func (m *Movers) end(r run) float64   { return m.fixes[r.last].T }

// stepsAt returns the first and the last step of r that reach time t, or its nearest step twice if none does.
func (m *Movers) stepsAt(r run, t float64) (first, last int) {
	k, atFix := slices.BinarySearchFunc(m.fixes[r.first:r.last], t, func(f Fix, t float64) int {
		return cmp.Compare(f.T, t)
	})
	first = r.first + max(k-1, 0)
	if atFix {
		return first, r.first + k
	}
	return first, first
}

// runsByStart returns the runs in order of their start.
func (m *Movers) runsByStart() []run {
	runs := slices.Clone(m.runs)
	slices.SortStableFunc(runs, func(a, b run) int { return cmp.Compare(m.start(a), m.start(b)) })
	return runs
}

// Together returns, for each pair of movers that share a moment, how long both are present. The lesser mover is first.
func (m *Movers) Together(ctx context.Context) (map[[2]int]float64, error) {
	together := map[[2]int]float64{}
	var present []run
	for _, r := range m.runsByStart() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		present = slices.DeleteFunc(present, func(o run) bool { return m.end(o) < m.start(r) })
		for _, o := range present {
			together[[2]int{min(o.mover, r.mover), max(o.mover, r.mover)}] += min(m.end(o), m.end(r)) - m.start(r)
		}
		present = append(present, r)
	}
	return together, nil
}
