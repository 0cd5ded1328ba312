package sight

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A glass is the state of a depth-first expansion from a segment: the lines that have every point of the left chain on
// their left or on them, and every point of the right chain on their right or on them.
//
//	left chain   a0 __                 __ aN     The cone's left line runs from b0 through aN,
//	                  ``--..___..--''            and its right line from a0 through bN.
//	                      ___                    Each chain runs away from the eye.
//	right chain  b0 ..--''   ``--..____ bN
type glass struct {
	left, right []exact.Point
	branches    []branch
	undo        []overwrite

	shore   []exact.Point // see fromSide
	exits   []int32
	towards [2][]int32
}

// A window is a door and the parts of the two chains that still matter there, both ends included.
type window struct {
	door                 int32
	leftTail, leftHead   int32
	rightTail, rightHead int32
	cuts                 int32
}

// A branch is the right half of a split window, waiting for the left half to finish. Its apex is not yet in the chain.
type branch struct {
	window
	apex, undo int32
}

// An overwrite remembers a point of a chain that a waiting branch may need again.
type overwrite struct {
	old   exact.Point
	index int32
	side  int32
}

// through expands the glass that begins at w.
func (e *Eye) through(w window) {
	g, points := &e.glass, e.mesh.Points
	g.branches, g.undo = g.branches[:0], g.undo[:0]
	for {
		e.Steps++
		d := &e.doors[w.door]
		v := points[d.apex]
		l, r := exact.Line{A: g.right[w.rightTail], B: g.left[w.leftHead]}, exact.Line{A: g.left[w.leftTail], B: g.right[w.rightHead]}
		left, leftBound := exact.Estimate(l.B.X-l.A.X, l.B.Y-l.A.Y, v.X-l.A.X, v.Y-l.A.Y)
		right, rightBound := exact.Estimate(r.B.X-r.A.X, r.B.Y-r.A.Y, v.X-r.A.X, v.Y-r.A.Y)
		if math.Abs(left) <= leftBound || math.Abs(right) <= rightBound {
			left, right = float64(l.Side(v)), float64(r.Side(v))
		}
		if e.limits.on {
			d = e.limitGlass(w, l, r)
		}
		if d.flags&wanted != 0 {
			e.visits = append(e.visits, Visit{l, r, int32(uint32(w.door) / 3), w.door, w.cuts&cutsLeft != 0 || left > 0, w.cuts&cutsRight != 0 || right < 0, 0})
			if !e.offer() {
				return
			}
		}
		switch {
		case left > 0:
			w.door, w.cuts = d.right, w.cuts|cutsLeft
		case right < 0:
			w.door, w.cuts = d.left, w.cuts|cutsRight
		default:
			if d.flags&apexWanted != 0 {
				e.vertices = append(e.vertices, d.apex)
			}
			if d.right != shut {
				g.branches = append(g.branches, branch{window{d.right, w.leftTail, w.leftHead, w.rightTail, w.rightHead, w.cuts &^ cutsLeft}, d.apex, int32(len(g.undo))})
			}
			if w.door, w.cuts = d.left, w.cuts&^cutsRight; w.door != shut {
				w.rightHead, w.leftTail = g.tighten(v, -1, &g.right, w.rightTail, w.rightHead, g.left, w.leftTail, w.leftHead)
			}
		}
		if w.door != shut {
			continue
		}
		if len(g.branches) == 0 {
			return
		}
		b := g.branches[len(g.branches)-1]
		g.branches = g.branches[:len(g.branches)-1]
		g.rewind(int(b.undo))
		w = b.window
		w.leftHead, w.rightTail = g.tighten(points[b.apex], 1, &g.left, w.leftTail, w.leftHead, g.right, w.rightTail, w.rightHead)
	}
}

// tighten adds v, which is in the cone, to its own chain: the left one if side is +1, the right if -1. It returns the
// new head of that chain, and the new tail of the other.
func (g *glass) tighten(
	v exact.Point, side int, own *[]exact.Point, tail, head int32, other []exact.Point, otherTail, otherHead int32,
) (newHead, newOtherTail int32) {
	// The edges of both chains lie on lines of the glass. Those that v rules out end its own chain and begin the other.
	chain := *own
	for tail < head {
		if mid := (tail + head) >> 1; exact.Orient(chain[mid], chain[mid+1], v) == side {
			tail = mid + 1
		} else {
			head = mid
		}
	}
	for otherTail < otherHead {
		if mid := (otherTail + otherHead) >> 1; exact.Orient(other[mid], other[mid+1], v) == -side {
			otherTail = mid + 1
		} else {
			otherHead = mid
		}
	}
	if head++; int(head) == len(chain) {
		*own = append(chain, v)
	} else {
		g.undo = append(g.undo, overwrite{chain[head], head, int32(side)})
		chain[head] = v
	}
	return head, otherTail
}

// rewind undoes all but the first n overwrites.
func (g *glass) rewind(n int) {
	for i := len(g.undo) - 1; i >= n; i-- {
		if o := &g.undo[i]; o.side > 0 {
			g.left[o.index] = o.old
		} else {
			g.right[o.index] = o.old
		}
	}
	g.undo = g.undo[:n]
}
