package sqds

import "github.com/viscount-geo/viscount/internal/exact"

// abreast is the most sheaves that are searched at once. Their searches take turns and step by arithmetic, so that the
// processor waits for the memory of many together.
const abreast = 64

// A search looks for the first of the n windows from lo whose pocket holds a point. If there is none it ends after
// them.
type search struct {
	lo, n int32
	sheaf *sheaf
	reach int32 // of the point, if that is on the boundary
}

// step narrows s by the answer for the window so far from lo: missed is 1 if its pocket does not hold the point.
func (s *search) step(offset, missed int32) {
	s.lo += (offset + 1) & -missed
	s.n = offset + (s.n-2*offset-1)&-missed
}

// shiftByPencils is [cursor.shift] by binary searches in each sheaf, for the triangle's first corner.
func (c *cursor) shiftByPencils(t int32, p exact.Point, x *position) (shift int) {
	sheaves := c.sheavesOf(t)
	c.steps += len(sheaves)
	for ; len(sheaves) > 0; sheaves = sheaves[min(abreast, len(sheaves)):] {
		runs := c.runsHolding(sheaves[:min(abreast, len(sheaves))], x)
		// Each run adds the number of the first window that holds the corner, less that of the first that holds p.
		for _, s := range runs {
			shift += int(max(s.lo, s.sheaf.holds[0]))
		}
		shift -= c.sumFirstHolding(runs, p)
	}
	return shift
}

// runsHolding returns, for each sheaf that has any, the windows whose pockets hold x; or all windows, if x is nil.
func (c *cursor) runsHolding(sheaves []sheaf, x *position) []search {
	var open, ready int32
	for i := range sheaves {
		s := &sheaves[i]
		lo, hi := s.span()
		reach := s.least
		if x != nil {
			reach = c.reach(s.pencil, *x)
		}
		c.bySide[ready], c.byReach[open] = search{lo, hi - lo, s, 0}, search{lo + 1, hi - lo - 2, s, reach}
		ready, open = ready+bit(reach <= s.least), open+bit(reach > s.least)&bit(reach <= s.most)
	}
	for busy := open > 0; busy; {
		busy = false
		for i := range c.byReach[:open] {
			if s := &c.byReach[i]; s.n > 0 {
				c.steps++
				s.step(s.n>>1, bit(c.windows[s.lo+s.n>>1].reach < s.reach))
				busy = true
			}
		}
	}
	for _, s := range c.byReach[:open] {
		_, hi := s.sheaf.span()
		c.bySide[ready] = search{s.lo, hi - s.lo, s.sheaf, 0}
		ready++
	}
	return c.bySide[:ready]
}

// sumFirstHolding finishes searches for p, none of them empty, and adds up their results.
func (c *cursor) sumFirstHolding(open []search, p exact.Point) (sum int) {
	for round := 0; len(open) > 0; round++ {
		c.steps += len(open)
		kept := int32(0)
		for _, s := range open {
			// Most sheaves pass wholly to one side of p, so their first and last windows are tried first.
			offset := s.n >> 1
			if round < 2 {
				offset = (s.n - 1) * int32(round)
			}
			s.step(offset, c.windows[s.lo+offset].misses(c.points[s.sheaf.pencil>>1], p))
			done := bit(s.n == 0)
			open[kept], kept, sum = s, kept+1-done, sum+int(s.lo&-done)
		}
		open = open[:kept]
	}
	return sum
}
