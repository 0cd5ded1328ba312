package mesh

import "github.com/viscount-geo/viscount/internal/exact"

const none = -1

// A triangulation is a mesh under construction, numbered as a Mesh is.
type triangulation struct {
	points []exact.Point
	out    []int32 // for each vertex, a half-edge that leaves it; a flip changes it only if it is the one flipped
	edges  []halfEdge
	dirty  []int32 // the stack of half-edges that may not be Delaunay
}

type halfEdge struct {
	origin, twin int32
	// wall is none, or twice the number of the ring that runs here, plus one if it runs against this half-edge.
	wall int32
}

func (t *triangulation) from(e int32) exact.Point { return t.points[t.edges[e].origin] }

// turn is the next half-edge counter-clockwise round the origin of e.
func (t *triangulation) turn(e int32) int32 { return t.edges[Prev(e)].twin }

// add appends a triangle with no neighbours, and returns its half-edge from a to b.
func (t *triangulation) add(a, b, c int32) int32 {
	t.edges = append(t.edges, halfEdge{a, none, none}, halfEdge{b, none, none}, halfEdge{c, none, none})
	return int32(len(t.edges) - 3)
}

func (t *triangulation) link(e, f int32) { t.edges[e].twin, t.edges[f].twin = f, e }

// put stores h as half-edge e, and points its twin there.
func (t *triangulation) put(e int32, h halfEdge) {
	t.edges[e] = h
	if h.twin != none {
		t.edges[h.twin].twin = e
	}
}

// move gives half-edge e the number to.
func (t *triangulation) move(to, e int32) {
	h := t.edges[e]
	t.put(to, h)
	if t.out[h.origin] == e {
		t.out[h.origin] = to
	}
}

// flip replaces the edge e by the other diagonal of its two triangles. With p the corner that was opposite e, the
// half-edges now opposite p are e and the one returned.
func (t *triangulation) flip(e int32) int32 {
	f := t.edges[e].twin
	e1, e2, f1, f2 := Next(e), Prev(e), Next(f), Prev(f)
	p, q := t.edges[e2].origin, t.edges[f2].origin
	if a := t.edges[e].origin; t.out[a] == e {
		t.out[a] = f1
	}
	if b := t.edges[f].origin; t.out[b] == f {
		t.out[b] = e1
	}
	t.move(e, f1)
	t.move(f, e1)
	t.edges[e1], t.edges[f1] = halfEdge{q, f1, none}, halfEdge{p, e1, none}
	return f2
}

// illegal reports whether e is not a wall, and has the far corner of its twin inside its own triangle's circle.
func (t *triangulation) illegal(e int32) bool {
	h := t.edges[e]
	return h.twin != none && h.wall == none &&
		exact.InCircle(t.from(e), t.from(Next(e)), t.from(Prev(e)), t.from(Prev(h.twin))) > 0
}

// flat reports whether the triangle of e has no area, or turns the wrong way.
func (t *triangulation) flat(e int32) bool {
	return exact.Orient(t.from(e), t.from(Next(e)), t.from(Prev(e))) <= 0
}

// settle flips the dirty half-edges, which are all opposite one new vertex, until that vertex has a proper fan. It
// reports whether it flipped an edge only to undo a flat triangle, which may leave that fan short of Delaunay.
func (t *triangulation) settle() (forced bool) {
	for len(t.dirty) > 0 {
		e := t.dirty[len(t.dirty)-1]
		t.dirty = t.dirty[:len(t.dirty)-1]
		if t.edges[e].twin == none {
			continue
		}
		if flat := t.flat(e); flat || t.illegal(e) {
			forced = forced || flat
			t.dirty = append(t.dirty, t.flip(e), e)
		}
	}
	return forced
}

// legalize flips the dirty half-edges, and those that this upsets, until none is illegal.
func (t *triangulation) legalize() {
	for len(t.dirty) > 0 {
		e := t.dirty[len(t.dirty)-1]
		t.dirty = t.dirty[:len(t.dirty)-1]
		if t.illegal(e) {
			f := t.flip(e)
			t.dirty = append(t.dirty, e, Prev(e), f, Next(f))
		}
	}
}

// insert adds vertex v, walking to it from half-edge e. There are no walls yet, so the walk cannot go in circles.
func (t *triangulation) insert(v, e int32) {
	p := t.points[v]
	for passed := 0; passed < 3; passed++ {
		if exact.Orient(t.from(e), t.from(Next(e)), p) < 0 {
			e, passed = t.edges[e].twin, 0
		}
		e = Next(e)
	}
	// If p is on an edge, one of the three new triangles is flat, and settle flips it away.
	e1, e2 := Next(e), Prev(e)
	a, b, c := t.edges[e].origin, t.edges[e1].origin, t.edges[e2].origin
	f, g := t.add(b, c, v), t.add(c, a, v)
	t.move(f, e1)
	t.move(g, e2)
	t.edges[e2].origin = v
	t.link(e1, f+2)
	t.link(f+1, g+2)
	t.link(g+1, e2)
	t.out[v] = e2
	t.dirty = append(t.dirty, e, f, g)
	t.settle()
}
