package walk

// A byVertex has a list for each vertex of the mesh.
type byVertex[T ~int32 | ~uint32] struct {
	values []T
	start  []int32
}

// listByVertex gives each vertex the values of the objects that touch it.
func listByVertex[T ~int32 | ~uint32](vertices int, touches []touch, value func(object int32) T) byVertex[T] {
	values, start := make([]T, len(touches)), make([]int32, vertices+2)
	for _, t := range touches {
		start[t.vertex+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	for _, t := range touches {
		values[start[t.vertex+1]] = value(t.object)
		start[t.vertex+1]++
	}
	return byVertex[T]{values, start}
}

func (b *byVertex[T]) at(vertex int32) []T { return b.values[b.start[vertex]:b.start[vertex+1]] }

func (b *byVertex[T]) bytes() int64 { return 4 * int64(len(b.values)+len(b.start)) }

// A cornerMarks counts the objects that are one point at a vertex. An eye may report a vertex twice, so it keeps the
// vertices that each query has seen.
type cornerMarks struct {
	objects *byVertex[int32]
	seenBy  []uint32 // for each vertex, a bit for each query of a batch; nil if there are no such objects
	seen    []int32  // the vertices with a bit
}

// see returns the number of objects at a vertex, or 0 if this query has seen it before.
func (m *cornerMarks) see(vertex, query int32) int {
	before := m.seenBy[vertex]
	if m.seenBy[vertex] |= 1 << query; before == 0 {
		m.seen = append(m.seen, vertex)
	}
	return len(m.objects.at(vertex)) * int(^before>>query&1)
}

func (m *cornerMarks) clear() {
	for _, vertex := range m.seen {
		m.seenBy[vertex] = 0
	}
	m.seen = m.seen[:0]
}
