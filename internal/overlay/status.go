package overlay

import "math/rand/v2"

// A status is a sequence of edges: a treap for searching, whose nodes are also linked in order.
// The sequence does not depend on the random priorities.
type status struct {
	nodes  []node
	nodeOf []int32 // by edge
	root   int32
}

type node struct {
	edge        int32
	left, right int32
	down, up    int32
	priority    uint32
}

// A gap is a status cut in two.
type gap struct {
	low, high    int32 // the two trees
	below, above int32 // the edges on either side, or none
}

func newStatus(edges int) status {
	s := status{nodes: make([]node, edges), nodeOf: make([]int32, edges), root: none}
	for i := range s.nodeOf {
		s.nodeOf[i] = int32(i)
	}
	return s
}

func (s *status) above(edge int32) int32 { return s.edgeAt(s.nodes[s.nodeOf[edge]].up) }
func (s *status) below(edge int32) int32 { return s.edgeAt(s.nodes[s.nodeOf[edge]].down) }

func (s *status) edgeAt(n int32) int32 {
	if n == none {
		return none
	}
	return s.nodes[n].edge
}

func (s *status) swap(e, f int32) {
	m, n := s.nodeOf[e], s.nodeOf[f]
	s.nodes[m].edge, s.nodes[n].edge = f, e
	s.nodeOf[e], s.nodeOf[f] = n, m
}

// open cuts the sequence between the edges of positive side, which come first, and those of negative side. The edges
// of side 0 are removed and passed to taken.
func (s *status) open(side func(edge int32) int, taken func(edge int32)) gap {
	low, rest, last, first := s.split(s.root, func(e int32) bool { return side(e) > 0 })
	removed := false
	for ; first != none && side(s.nodes[first].edge) == 0; first = s.nodes[first].up {
		taken(s.nodes[first].edge)
		removed = true
	}
	if removed {
		_, rest, _, _ = s.split(rest, func(e int32) bool { return side(e) == 0 })
	}
	return gap{low, rest, s.edgeAt(last), s.edgeAt(first)}
}

// close fills the gap with the edges.
func (s *status) close(g gap, edges []int32) {
	below := g.below
	for _, e := range edges {
		s.nodes[s.nodeOf[e]] = node{edge: e, left: none, right: none, priority: rand.Uint32()}
		s.link(below, e)
		g.low, below = s.join(g.low, s.nodeOf[e]), e
	}
	s.link(below, g.above)
	s.root = s.join(g.low, g.high)
}

func (s *status) link(lower, upper int32) {
	m, n := int32(none), int32(none)
	if upper != none {
		n = s.nodeOf[upper]
	}
	if lower != none {
		m = s.nodeOf[lower]
		s.nodes[m].up = n
	}
	if n != none {
		s.nodes[n].down = m
	}
}

// split parts a tree into the edges that come first and the rest, and gives the nodes on either side of the cut.
func (s *status) split(n int32, comesFirst func(edge int32) bool) (low, high, lastLow, firstHigh int32) {
	lowEnd, highEnd := &low, &high
	lastLow, firstHigh = none, none
	for n != none {
		if at := &s.nodes[n]; comesFirst(at.edge) {
			*lowEnd, lowEnd, lastLow, n = n, &at.right, n, at.right
		} else {
			*highEnd, highEnd, firstHigh, n = n, &at.left, n, at.left
		}
	}
	*lowEnd, *highEnd = none, none
	return low, high, lastLow, firstHigh
}

func (s *status) join(low, high int32) int32 {
	switch {
	case low == none:
		return high
	case high == none:
		return low
	case s.nodes[low].priority > s.nodes[high].priority:
		s.nodes[low].right = s.join(s.nodes[low].right, high)
		return low
	}
	s.nodes[high].left = s.join(low, s.nodes[high].left)
	return high
}
