package region

import (
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// A convex is a convex polygon of positive area, held exactly as the lines of its edges, counter-clockwise.
// Corner i is where edge i begins.
type convex []exact.Line

func triangle(m *mesh.Mesh, t int32) convex {
	return convex{m.Edge(3 * t), m.Edge(3*t + 1), m.Edge(3*t + 2)}
}

// before is the line of the edge that ends at corner i.
func (c convex) before(i int) exact.Line {
	if i == 0 {
		i = len(c)
	}
	return c[i-1]
}

// known returns corner i if it is one of the points that define both its lines.
func (c convex) known(i int) (exact.Point, bool) {
	in, out := c.before(i), &c[i]
	if out.A == in.A || out.A == in.B {
		return out.A, true
	}
	return out.B, out.B == in.A || out.B == in.B
}

// sides appends the side of l on which each corner is, and says whether any is on the left and any on the right.
func (c convex) sides(dst []int8, l exact.Line) (sides []int8, left, right bool) {
	for i := range c {
		side := 0
		if p, known := c.known(i); known {
			if p != l.A && p != l.B {
				side = l.Side(p)
			}
		} else if in := c.before(i); !same(l, in) && !same(l, c[i]) {
			side = exact.MeetSide(in, c[i], l)
		}
		dst, left, right = append(dst, int8(side)), left || side > 0, right || side < 0
	}
	return dst, left, right
}

func same(l, m exact.Line) bool { return l == m || l == m.Reverse() }

// split returns the parts of c on either side of l. A part with no area is nil.
func (c convex) split(l exact.Line) (left, right convex) {
	var room [16]int8
	sides, hasLeft, hasRight := c.sides(room[:0], l)
	switch {
	case !hasRight:
		return c, nil
	case !hasLeft:
		return nil, c
	}
	return c.part(sides, 1, l), c.part(sides, -1, l.Reverse())
}

// part keeps the edges that have an end on one side, and closes them with l.
func (c convex) part(sides []int8, side int8, l exact.Line) convex {
	var room [16]exact.Line
	part := room[:0]
	for i, e := range c {
		from, to := sides[i], sides[(i+1)%len(c)]
		if from == side || to == side {
			part = append(part, e)
		}
		if from == side && to != side {
			part = append(part, l)
		}
	}
	return slices.Clone(part)
}
