package boxes

import (
	"math"
	"math/bits"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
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

	judge                 Judge
	skip                  float32
	wedges                []wedge
	nodes, deeper, leaves []job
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
			if s.judge(&visits[s.wedges[j.wedge].visit], s.boxes[j.box].start+int32(bits.TrailingZeros32(open))) {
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
	wedges := slices.Grow(s.wedges[:0], len(visits))
	s.deeper, s.leaves = s.deeper[:0], s.leaves[:0]
	for i := range visits {
		v := &visits[i]
		index := s.treeOf[v.Triangle]
		if index == noBox {
			continue
		}
		t := &s.trees[index]
		if v.Whole() {
			if s.skip == margin {
				continue
			}
			root := &s.boxes[t.root]
			if n += int(root.count); marking {
				s.mark(t.root, root.all())
			}
			continue
		}
		if marking && s.marks[t.root] == s.boxes[t.root].all() {
			continue
		}
		wedges = wedges[:len(wedges)+1]
		w := &wedges[len(wedges)-1]
		w.visit = int32(i)
		t.setSide(&w.sides[0], &v.Left, -float64(bit(v.CutsLeft)))
		t.setSide(&w.sides[1], &v.Right, float64(bit(v.CutsRight)))
		s.queue(t.root, int32(len(wedges)-1))
	}
	s.wedges, s.nodes, s.deeper = wedges, s.deeper, s.nodes
	return n
}

func (s *Search) queue(i, wedge int32) {
	b := &s.boxes[i]
	j := job{data: b.data, count: b.count, wedge: wedge, box: i, open: b.all()}
	if b.shift == 0 {
		s.leaves = append(s.leaves, j)
	} else {
		s.deeper = append(s.deeper, j)
	}
}

// setSide writes l in the tree's frame. It is positive left of l if sign is 1, right of l if -1, and everywhere if 0.
func (t *tree) setSide(s *side, l *exact.Line, sign float64) {
	a, b := l.A.Y-l.B.Y, l.B.X-l.A.X
	k := sign / (math.Abs(a) + math.Abs(b) + 0x1p-1000)
	a, b = a*k, b*k
	c := (a*(t.origin.X-l.A.X)+b*(t.origin.Y-l.A.Y))*t.scale + (1 - sign*sign)
	*s = side{float32(a), float32(b), float32(c)}
}

// items is the number of items in the chosen children.
func (b *box) items(children uint32) int {
	// Only the last child may be short, and it is the highest bit of all.
	short := -b.count & (1<<(b.shift&31) - 1)
	return bits.OnesCount32(children)<<(b.shift&31) - int(short)*int(children>>((b.lanes()-1)&31))
}
