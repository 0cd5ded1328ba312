package sight

import "github.com/viscount-geo/viscount/internal/mesh"

// shut stands for a half-edge that no cone need enter.
const shut = mesh.Wall

// A Map is a mesh laid out for cones, with the triangles and vertices that are wanted. It is immutable.
type Map struct {
	mesh    *mesh.Mesh
	doors   []door   // for each half-edge
	pockets []pocket // for each triangle, or nil
}

// A door is what a cone that enters a triangle by one half-edge needs to go on.
type door struct {
	apex        int32 // the far corner
	left, right int32 // the doors beyond the other two edges, or shut
	flags       int32
}

// The flags of a door. The kernel relies on their values.
const (
	apexWanted = 1
	leftOpen   = 2
	rightOpen  = 4
	wanted     = 16 // the triangle is; a fifth of the size of a Visit
)

// NewMap prepares m in O(n) time. Only the triangles and vertices marked are reported, and the dead ends that have
// none are shut. Two nil slices mark everything.
func NewMap(m *mesh.Mesh, triangles, vertices []bool) *Map {
	all := triangles == nil
	beyond := m.Twin
	if !all {
		beyond = shutDeadEnds(m, triangles, vertices)
	}
	doors := make([]door, len(m.Origin))
	for e := range int32(len(doors)) {
		d := door{apex: m.Origin[mesh.Prev(e)], left: beyond[mesh.Prev(e)], right: beyond[mesh.Next(e)]}
		d.flags = leftOpen*bit(d.left != shut) | rightOpen*bit(d.right != shut) |
			wanted*bit(all || triangles[e/3]) | apexWanted*bit(all || vertices[d.apex])
		doors[e] = d
	}
	return &Map{mesh: m, doors: doors}
}

// Bytes is the memory that the map holds, beyond the mesh.
func (m *Map) Bytes() int64 { return 16*int64(len(m.doors)) + 40*int64(len(m.pockets)) }

// beyond is the door that a cone reaches when it leaves a triangle by half-edge e, or shut.
func (m *Map) beyond(e int32) int32 { return m.doors[mesh.Next(e)].left }

// shutDeadEnds returns m.Twin without the ways into dead ends that hold nothing. The ways out of them stay open.
func shutDeadEnds(m *mesh.Mesh, triangles, vertices []bool) []int32 {
	beyond := append([]int32(nil), m.Twin...)
	for first := range int32(m.Triangles()) {
		for t := first; ; {
			needed, exits, exit := triangles[t], 0, int32(shut)
			for e := 3 * t; e < 3*t+3; e++ {
				needed = needed || vertices[m.Origin[e]]
				if beyond[e] != shut {
					exits, exit = exits+1, beyond[e]
				}
			}
			if needed || exits != 1 || beyond[exit] == shut {
				break
			}
			beyond[exit], t = shut, exit/3
		}
	}
	return beyond
}
