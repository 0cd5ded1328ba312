package mesh

import "github.com/viscount-geo/viscount/internal/exact"

// A cavity is the polygon that a new wall clears on one side. Its points run counter-clockwise, the wall goes from the
// last to the first, and every point sees the wall. A point occurs twice where an edge dangles into the polygon.
type cavity struct {
	triangulation
	prev, next, order []int32
}

// triangulate builds the constrained Delaunay triangulation in expected linear time, by Shewchuk and Brown's method:
// take the vertices off in random order, then put them back. Afterwards out[i] is the rim's half-edge from point i.
func (c *cavity) triangulate(below func(n int) int) {
	n := int32(len(c.points))
	c.prev, c.next, c.order = c.prev[:0], c.next[:0], c.order[:0]
	for i := range n {
		c.prev, c.next, c.order = append(c.prev, i-1), append(c.next, i+1), append(c.order, i)
	}
	nearer := func(v, w int32) bool { return exact.Cross(c.points[n-1], c.points[0], c.points[w], c.points[v]) < 0 }
	for i := int(n) - 2; i > 1; {
		j := 1 + below(i)
		v := c.order[j]
		if nearer(v, c.prev[v]) && nearer(v, c.next[v]) {
			continue // without v, the rim could double back
		}
		c.next[c.prev[v]], c.prev[c.next[v]] = c.next[v], c.prev[v]
		c.order[i], c.order[j] = v, c.order[i]
		i--
	}

	c.edges, c.out = c.edges[:0], resize(c.out, int(n))
	c.add(0, c.order[1], n-1)
	c.out[0], c.out[c.order[1]], c.out[n-1] = 0, 1, 2
	for _, v := range c.order[2 : n-1] {
		e := c.add(c.next[v], c.prev[v], v)
		c.link(e, c.out[c.prev[v]])
		c.out[c.prev[v]], c.out[v] = e+1, e+2
		c.dirty = append(c.dirty, e)
		if c.settle() {
			for e := c.out[v]; e != none; e = c.turn(e) {
				c.dirty = append(c.dirty, e)
			}
			c.legalize()
		}
	}
}
