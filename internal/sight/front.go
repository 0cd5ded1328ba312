package sight

import "github.com/viscount-geo/viscount/internal/exact"

// A front is the queue of the cones of some points, with all that the kernel reads and writes.
//
// advance takes the cones from next on through their triangles, until next reaches limit or the end of the queue. Each
// step may write two cones, a visit and a vertex past the ends of the slices, which must have that room.
type front struct {
	eyes        [MaxPoints]exact.Point
	bound       float64 // on the error of any cross product in the scene
	points      []exact.Point
	doors       []door
	next, limit int
	sure        int // the limit of the kernel, which lowers it to the first close call
	cones       []cone
	visits      []Visit
	vertices    []int32
	froms       []int32 // the point that sees each of the vertices; as long as their room
}

func newFront(m *Map) front {
	width, height := m.mesh.Max.X-m.mesh.Min.X, m.mesh.Max.Y-m.mesh.Min.Y
	_, bound := exact.Estimate(width, height, width, height)
	return front{bound: bound, points: m.mesh.Points, doors: m.doors}
}

func (f *front) clear() { f.cones, f.next = f.cones[:0], 0 }

// coverVertices makes froms as long as the room of vertices.
func (f *front) coverVertices(vertices []int32) {
	if missing := cap(vertices) - len(f.froms); missing > 0 {
		f.froms = append(f.froms, make([]int32, missing)...)
	}
}

func (f *front) pending() bool { return f.next < min(f.limit, len(f.cones)) }

// step takes one cone through its triangle, exactly. It is the plain twin of the kernel. Which way a cone goes is as
// good as random, so it writes both halves and keeps them by arithmetic, with no branch to mispredict.
func (f *front) step() {
	c := f.cones[f.next]
	f.next++
	d, from := &f.doors[c.door], c.tags>>fromShift
	p, v, l, r := f.eyes[from], f.points[d.apex], f.points[c.left], f.points[c.right]
	left, right := cross(p, l, v), cross(p, r, v)
	// Each is 1 if the apex is outside that ray, so that the whole cone takes the other way.
	pastLeft, pastRight := bit(left > f.bound), bit(right < -f.bound)
	if (pastLeft|bit(left < -f.bound))&(pastRight|bit(right > f.bound)) == 0 {
		pastLeft, pastRight = bit(exact.Orient(p, l, v) > 0), bit(exact.Orient(p, r, v) < 0)
	}
	if d.flags&apexWanted != 0 && pastLeft|pastRight == 0 {
		f.froms[len(f.vertices)] = from
		f.vertices = append(f.vertices, d.apex)
	}

	n := len(f.visits)
	f.visits[:n+1][n].set(exact.Line{A: p, B: l}, exact.Line{A: p, B: r}, c.door, c.tags|pastLeft*cutsLeft|pastRight*cutsRight)
	f.visits = f.visits[:n+int(bit(d.flags&wanted != 0))]

	n = len(f.cones)
	queue := f.cones[:n+2]
	queue[n] = cone{d.left, c.left, choose(pastRight, c.right, d.apex), c.tags&^cutsRight | pastRight*cutsRight}
	n += int((1 - pastLeft) & bit(d.left != shut))
	queue[n] = cone{d.right, choose(pastLeft, c.left, d.apex), c.right, c.tags&^cutsLeft | pastLeft*cutsLeft}
	n += int((1 - pastRight) & bit(d.right != shut))
	f.cones = f.cones[:n]
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

// choose is a if the bit is 1, and b if it is 0.
func choose(bit, a, b int32) int32 { return b ^ (a^b)&-bit }
