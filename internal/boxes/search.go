package boxes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/viscount-geo/viscount/internal/sight"
)

// A Judge is the exact test of whether a visit meets an item.
type Judge func(v *sight.Visit, item int32) bool

// Work counts what searches did, for tests.
type Work struct{ Nodes, Leaves, Judged int64 }

// A Search is the working state of one goroutine over a forest. Once warm, it allocates nothing.
type Search struct {
	Marks
	Work Work

	judge Judge
	skip  float32
	roots
	deeper []job
}

// NewSearch returns a search that finds the items that visits meet. If entering is set, it may leave out a piece whose
// first end is in the visit.
func NewSearch(f *Forest, judge Judge, entering bool) *Search {
	s := &Search{Marks: Marks{Forest: f}, judge: judge, skip: math.MaxFloat32}
	if entering {
		s.skip = margin
	}
	return s
}

// Count returns the number of items that each visit meets, summed over the visits.
func (s *Search) Count(visits []sight.Visit) int { return s.run(visits, false) }

// Mark marks the items that the visits meet. It returns 0 if they meet none.
func (s *Search) Mark(visits []sight.Visit) int {
	s.ready()
	return s.run(visits, true)
}

func (s *Search) run(visits []sight.Visit, marking bool) (n int) {
	n = s.begin(visits, marking)
	for len(s.nodes) > 0 {
		s.Work.Nodes += int64(len(s.nodes))
		testNodes(s.data, s.wedges, s.nodes, s.ends, s.skip)
		if marking {
			n += s.markHits(s.nodes)
		}
		s.deeper = s.deeper[:0]
		for i := range s.nodes {
			j := &s.nodes[i]
			b, open := &s.boxes[j.box], j.open
			if marking {
				open &^= s.marks[j.box]
			} else {
				n += b.items(j.hit)
			}
			for ; open != 0; open &= open - 1 {
				s.queue(b.child+int32(bits.TrailingZeros32(open)), j.wedge)
			}
		}
		s.nodes, s.deeper = s.deeper, s.nodes
	}

	s.Work.Leaves += int64(len(s.leaves))
	testLeaves(s.data, s.wedges, s.leaves, s.ends, s.skip)
	for i := range s.leaves {
		j := &s.leaves[i]
		for open := j.open; open != 0; open &= open - 1 {
			s.Work.Judged++
			if s.judge(&visits[j.wedge], s.boxes[j.box].start+int32(bits.TrailingZeros32(open))) {
				j.hit |= open & -open
			}
		}
		n += bits.OnesCount32(j.hit)
	}
	if marking {
		s.markHits(s.leaves)
	}
	return n
}

// begin counts the trees that are seen whole, and queues the roots of the others.
func (s *Search) begin(visits []sight.Visit, marking bool) (n int) {
	room := len(visits)
	s.wedges, s.whole, s.items = slices.Grow(s.wedges[:0], room)[:room], slices.Grow(s.whole[:0], room), 0
	s.nodes, s.leaves = slices.Grow(s.nodes[:0], room), slices.Grow(s.leaves[:0], room)
	findRoots(&s.roots, s.Forest, visits)
	if s.skip == margin {
		return 0
	}
	if marking {
		s.markWhole(s.whole)
	}
	return s.items
}

func (s *Search) queue(i, wedge int32) {
	if j := s.job(i, wedge); j.count <= leafSize {
		s.leaves = append(s.leaves, j)
	} else {
		s.deeper = append(s.deeper, j)
	}
}

// items is the number of items in the chosen children.
func (b *box) items(children uint32) int {
	// Only the last child may be short, and it is the highest bit of all.
	short := -b.count & (1<<(b.shift&31) - 1)
	return bits.OnesCount32(children)<<(b.shift&31) - int(short)*int(children>>((b.lanes()-1)&31))
}
