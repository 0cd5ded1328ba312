package cutting

import (
	"slices"
	"sort"

	"github.com/viscount-geo/viscount/internal/exact"
)

// Slopes answers for query segments. Its lines point into one half-plane, and are ranked by their directions. So along
// a segment those up to some rank rise and the rest fall, and for each line one end of the segment speaks for all of it.
type Slopes struct{ Lines }

// newSlopes sorts lines, no two of which point opposite ways, and whose directions fit in a half-plane.
func newSlopes(lines []exact.Line, domain []exact.Point) Slopes {
	slices.SortStableFunc(lines, func(l, m exact.Line) int { return exact.Cross(m.A, m.B, l.A, l.B) })
	return Slopes{NewLines(lines, domain)}
}

// NewSlopes is the structure of lem:count-segment-line-intersections. It keeps lines, and turns and reorders them. The
// domain is as for NewLines.
func NewSlopes(lines []exact.Line, domain []exact.Point) Slopes {
	for i, l := range lines {
		if l.B.Less(l.A) {
			lines[i] = l.Reverse()
		}
	}
	return newSlopes(lines, domain)
}

// Meeting returns how many of the lines meet the closed segment pq.
func (t *Slopes) Meeting(p, q exact.Point, w *Work) int {
	p, q, k := t.split(p, q)
	return t.notRight(p, q, k, w) - t.left(p, q, k, w)
}

// split orders the ends so that b is farther left of the first k lines than a is, and not farther left of the others.
func (t *Slopes) split(p, q exact.Point) (a, b exact.Point, k int) {
	rise := func(i int) int { return exact.Cross(t.lines[i].A, t.lines[i].B, p, q) }
	if n := t.Len(); n > 0 && rise(0) < rise(n-1) {
		p, q = q, p
	}
	return p, q, sort.Search(t.Len(), func(i int) bool { return rise(i) <= 0 })
}

// left counts the lines that have all of a split segment strictly on their left.
func (t *Slopes) left(a, b exact.Point, k int, w *Work) int {
	return t.Count(a, 0, k, Strict, w) + t.Count(b, k, t.Len(), Strict, w)
}

// notRight counts the lines that do not have all of a split segment strictly on their right.
func (t *Slopes) notRight(a, b exact.Point, k int, w *Work) int {
	return t.Count(b, 0, k, Weak, w) + t.Count(a, k, t.Len(), Weak, w)
}

// Cones is the structure of lem:separated-cones-seg-ds: closed cones that all cross one line the same way, for query
// segments beyond that line. Refine takes its two trees.
type Cones struct{ Lefts, Rights Slopes }

// NewCones keeps and reorders the left and right lines of the cones, which point away from their apexes. The domain is
// as for NewLines, and lies beyond the line.
func NewCones(lefts, rights []exact.Line, domain []exact.Point) Cones {
	return Cones{newSlopes(lefts, domain), newSlopes(rights, domain)}
}

// Meeting returns how many of the cones meet the closed segment pq. A cone parts what is left of it from what is right
// of it, so the segment misses it only by lying wholly on one side.
func (c *Cones) Meeting(p, q exact.Point, w *Work) int {
	a, b, k := c.Rights.split(p, q)
	n := c.Rights.notRight(a, b, k, w)
	a, b, k = c.Lefts.split(p, q)
	return n - c.Lefts.left(a, b, k, w)
}
