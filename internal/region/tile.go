package region

import (
	"context"
	"math"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/shape"
)

// A patch is a counter-clockwise triangle of a shape's polygon.
type patch [3]exact.Point

func (p *patch) edge(i int) exact.Line { return exact.Line{A: p[i], B: p[(i+1)%3]} }

// tile cuts the polygons of s into patches.
func tile(ctx context.Context, s shape.Shape) ([]patch, error) {
	var patches []patch
	for i, c := range s.Chains {
		if c.Role != shape.Shell {
			continue
		}
		rings := [][]exact.Point{s.Vertices(c)}
		for _, hole := range s.Chains[i+1:] {
			if hole.Role != shape.Hole {
				break
			}
			rings = append(rings, s.Vertices(hole))
		}
		if len(rings) == 1 {
			if star := tileStar(rings[0]); star != nil {
				patches = append(patches, star...)
				continue
			}
		}
		m, err := mesh.New(ctx, [][][]exact.Point{rings})
		if err != nil {
			return nil, err
		}
		for t := range int32(m.Triangles()) {
			patches = append(patches, m.Corners(t))
		}
	}
	return patches, nil
}

// tileStar cuts a closed ring into patches from its first vertex. It returns nil unless all turn the same way.
func tileStar(ring []exact.Point) []patch {
	var patches []patch
	way := exact.Orient(ring[0], ring[1], ring[2])
	for i := 2; i < len(ring)-1; i++ {
		p := patch{ring[0], ring[i-1], ring[i]}
		if way == 0 || exact.Orient(p[0], p[1], p[2]) != way {
			return nil
		}
		if way < 0 {
			p[1], p[2] = p[2], p[1]
		}
		patches = append(patches, p)
	}
	return patches
}

// sides reports whether any corner is left of l, and whether any is right of it.
func (p *patch) sides(l exact.Line) (left, right bool) {
	for _, corner := range p {
		side := l.Side(corner)
		left, right = left || side > 0, right || side < 0
	}
	return left, right
}

// overlaps reports whether two triangles share some area: no edge of either parts them.
func (p *patch) overlaps(q *patch) bool {
	return !p.outside(convex{q.edge(0), q.edge(1), q.edge(2)}) && !q.outside(convex{p.edge(0), p.edge(1), p.edge(2)})
}

// triangles returns those of m that share some area with p, which is in the scene.
func (p *patch) triangles(m *mesh.Mesh) []int32 {
	var found []int32
	tried := map[int32]bool{}
	try := func(t int32) {
		if !tried[t] {
			if corners := patch(m.Corners(t)); p.overlaps(&corners) {
				found = append(found, t)
			}
			tried[t] = true
		}
	}
	at, _ := m.Locate(p[0])
	for t := range m.Around(at) {
		try(t)
	}
	for i := 0; i < len(found); i++ {
		for _, twin := range m.Twin[3*found[i]:][:3] {
			if twin != mesh.Wall {
				try(twin / 3)
			}
		}
	}
	return found
}

// outside reports whether an edge of c parts it from p.
func (p *patch) outside(c convex) bool {
	return slices.ContainsFunc(c, func(l exact.Line) bool { left, _ := p.sides(l); return !left })
}

// fraction is how much of the area of p is in c. It clips in barycentric coordinates, where p is a fat triangle of unit
// size however thin, small or far from the origin it is.
func (p *patch) fraction(c convex) float64 {
	var rooms [2][16]vector
	inside, spare := append(rooms[0][:0], vector{0, 0}, vector{1, 0}, vector{0, 1}), rooms[1][:0]
	if p.outside(c) {
		return 0
	}
	for _, l := range c {
		if _, right := p.sides(l); !right {
			continue
		}
		var room [3]float64
		h := level(room[:0], twiceArea(l, p[0]), twiceArea(l, p[1]), twiceArea(l, p[2]))
		slope := vector{h[1] - h[0], h[2] - h[0]}
		for i, a := range inside {
			b := inside[(i+1)%len(inside)]
			ha, hb := h[0]+slope.dot(a), h[0]+slope.dot(b)
			if ha >= 0 {
				spare = append(spare, a)
			}
			if (ha >= 0) != (hb >= 0) {
				t := ha / (ha - hb)
				spare = append(spare, vector{a.x + float64(t*(b.x-a.x)), a.y + float64(t*(b.y-a.y))})
			}
		}
		inside, spare = spare, inside[:0]
	}
	twice := 0.0
	for i, a := range inside {
		twice += a.cross(inside[(i+1)%len(inside)])
	}
	return max(twice, 0)
}

// A quantity is fraction·2^exponent. It holds areas and lengths that would underflow a float64.
type quantity struct {
	fraction float64
	exponent int
}

// twiceArea is twice the signed area of l.A, l.B and p, to 2^-40 of itself.
func twiceArea(l exact.Line, p exact.Point) (q quantity) {
	det, bound := exact.Estimate(l.B.X-l.A.X, l.B.Y-l.A.Y, p.X-l.A.X, p.Y-l.A.Y)
	if math.Abs(det) > 0x1p40*bound {
		q.fraction, q.exponent = math.Frexp(det)
	} else if l.Side(p) != 0 {
		area := l.TwiceArea(p).Float()
		q.exponent = area.MantExp(area)
		q.fraction, _ = area.Float64()
	}
	return q
}

func lengthOf(l exact.Line) quantity {
	v := offset(l.A, l.B)
	_, exponent := math.Frexp(max(math.Abs(v.x), math.Abs(v.y)))
	return quantity{math.Hypot(math.Ldexp(v.x, -exponent), math.Ldexp(v.y, -exponent)), exponent}
}

// level appends the quantities, all scaled by the power of two that brings the largest near 1.
func level(dst []float64, quantities ...quantity) []float64 {
	top := math.MinInt16
	for _, q := range quantities {
		if q.fraction != 0 {
			top = max(top, q.exponent)
		}
	}
	for _, q := range quantities {
		dst = append(dst, math.Ldexp(q.fraction, q.exponent-top))
	}
	return dst
}
