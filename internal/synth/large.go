package synth

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/viscount-geo/viscount/internal/exact"
)

// Spiral returns a simple lattice scene of about n vertices: one corridor, wound in a square.
func Spiral(n int) Scene {
	var outer, inner []exact.Point
	x, y, dx, dy := 0, 0, 1, 0
	for leg := range max(n/2, 2) {
		// The corridor arrives at (x, y) in direction (dy, -dx), and turns left.
		ox, oy := dy-dx, -dx-dy
		outer, inner = append(outer, pt(x+ox, y+oy)), append(inner, pt(x-ox, y-oy))
		length := 3 * (leg/2 + 1)
		x, y, dx, dy = x+length*dx, y+length*dy, -dy, dx
	}
	slices.Reverse(inner)
	return newScene("spiral", true, [][]exact.Point{append(outer, inner...)})
}

// Comb returns a simple lattice scene of about n vertices: a long hall with a row of narrow dead ends.
func Comb(n int) Scene {
	teeth := max(n/4, 2)
	ring := []exact.Point{pt(0, 0), pt(4*teeth-2, 0)}
	for x := 4 * (teeth - 1); x >= 0; x -= 4 {
		ring = append(ring, pt(x+2, 20), pt(x, 20))
		if x > 0 {
			ring = append(ring, pt(x, 4), pt(x-2, 4))
		}
	}
	return newScene("comb", true, [][]exact.Point{ring})
}

// Lake returns a lake about 2,000 units wide with a fractal shore of n vertices, and up to the given number of islands,
// which have about n/4 vertices in all. Without islands it is simple.
func Lake(rng *rand.Rand, n, islands int) Scene {
	rings := [][]exact.Point{shore(rng, exact.Point{}, 1000, max(n, 8))}
	walls := ringWalls(rings[0])
	type disc struct {
		centre exact.Point
		radius float64
	}
	var taken []disc
	for try := 0; len(taken) < islands && try < 100*islands; try++ {
		centre := exact.Point{X: 2000 * (rng.Float64() - 0.5), Y: 2000 * (rng.Float64() - 0.5)}
		radius := float64(100+rng.IntN(200)) / math.Sqrt(float64(islands+4))
		near := func(w exact.Line) bool {
			return distance(along(w.A, w.B, 0.5), centre) < radius+distance(w.A, w.B)/2
		}
		if slices.ContainsFunc(taken, func(d disc) bool { return distance(d.centre, centre) < d.radius+radius }) ||
			slices.ContainsFunc(walls, near) || !enclosed(centre, walls) {
			continue
		}
		taken = append(taken, disc{centre, radius})
		rings = append(rings, shore(rng, centre, radius*0.99, max(n/4/islands, 8)))
	}
	return newScene("lake", false, rings)
}

func distance(p, q exact.Point) float64 {
	dx, dy := p.X-q.X, p.Y-q.Y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// shore returns a simple ring of n vertices within radius of centre. Round by round, it bends the longer edges of a
// square at random, and less where they would cross another edge.
func shore(rng *rand.Rand, centre exact.Point, radius float64, n int) []exact.Point {
	x, y, r := centre.X, centre.Y, float64(0.7*radius)
	ring := []exact.Point{{X: x + r, Y: y}, {X: x, Y: y + r}, {X: x - r, Y: y}, {X: x, Y: y - r}}
	for size := radius / 2; len(ring) < n; size *= 0.6 {
		walls, near := ringWalls(ring), wallGrid{size, map[[2]int][]exact.Line{}}
		for _, w := range walls {
			near.add(w)
		}
		room := n - len(ring)
		ring = ring[:0]
		for i, w := range walls {
			ring = append(ring, w.A)
			if distance(w.A, w.B) < size || rng.IntN(len(walls)-i) >= room {
				continue
			}
			foot := along(w.A, w.B, 0.35+float64(0.3*rng.Float64()))
			aside := exact.Point{X: foot.X + w.A.Y - w.B.Y, Y: foot.Y + w.B.X - w.A.X}
			for bend := rng.Float64() - 0.5; math.Abs(bend) > 0.01; bend /= -2 {
				tip := along(foot, aside, bend)
				first, second := exact.Line{A: w.A, B: tip}, exact.Line{A: tip, B: w.B}
				if distance(tip, centre) < radius && !near.crosses(first) && !near.crosses(second) {
					near.add(first)
					near.add(second)
					ring, room = append(ring, tip), room-1
					break
				}
			}
		}
	}
	return ring
}

// A wallGrid lists walls under the square cells that their bounding boxes meet.
type wallGrid struct {
	size  float64
	cells map[[2]int][]exact.Line
}

func (g wallGrid) under(w exact.Line) (cells [][2]int) {
	for x := int(min(w.A.X, w.B.X) / g.size); x <= int(max(w.A.X, w.B.X)/g.size); x++ {
		for y := int(min(w.A.Y, w.B.Y) / g.size); y <= int(max(w.A.Y, w.B.Y)/g.size); y++ {
			cells = append(cells, [2]int{x, y})
		}
	}
	return cells
}

func (g wallGrid) add(w exact.Line) {
	for _, c := range g.under(w) {
		g.cells[c] = append(g.cells[c], w)
	}
}

func (g wallGrid) crosses(w exact.Line) bool {
	return slices.ContainsFunc(g.under(w), func(c [2]int) bool {
		return slices.ContainsFunc(g.cells[c], func(v exact.Line) bool { return cross(v, w) })
	})
}

// along returns a + t(b - a), rounded.
func along(a, b exact.Point, t float64) exact.Point {
	return exact.Point{X: a.X + float64(t*(b.X-a.X)), Y: a.Y + float64(t*(b.Y-a.Y))}
}

// Floor returns a lattice floor plan of about n vertices: a grid of rooms 12 units apart, with a door in each inner
// wall and a pillar in some rooms.
func Floor(rng *rand.Rand, n int) Scene {
	const pitch = 12
	side := max(int(math.Sqrt(float64(n)/14)+0.5), 2)
	size := side*pitch - 1
	// Each inner wall is one unit thick and has one door, so the solid round an inner corner is a cross. A door is
	// named by the corner at the upper or right end of its wall, and by how far before that corner it ends.
	east, north := map[[2]int]int{}, map[[2]int]int{}
	for i := 1; i <= side; i++ {
		for j := 1; j <= side; j++ {
			east[[2]int{i, j}], north[[2]int{i, j}] = 2+rng.IntN(6), 2+rng.IntN(6)
		}
	}
	arms := func(i, j int) (x, y, left, right, down, up int) {
		x, y = i*pitch-1, j*pitch-1
		return x, y, x - east[[2]int{i, j}], x + pitch - 2 - east[[2]int{i + 1, j}],
			y - north[[2]int{i, j}], y + pitch - 2 - north[[2]int{i, j + 1}]
	}
	var south, eastSide, northSide, west []exact.Point
	for k := 1; k < side; k++ {
		x, _, _, _, _, up := arms(k, 0)
		south = append(south, pt(x, 0), pt(x, up), pt(x+1, up), pt(x+1, 0))
		_, y, left, _, _, _ := arms(side, k)
		eastSide = append(eastSide, pt(size, y), pt(left, y), pt(left, y+1), pt(size, y+1))
		x, _, _, _, down, _ := arms(side-k, side)
		northSide = append(northSide, pt(x+1, size), pt(x+1, down), pt(x, down), pt(x, size))
		_, y, _, right, _, _ := arms(0, side-k)
		west = append(west, pt(0, y+1), pt(right, y+1), pt(right, y), pt(0, y))
	}
	corners := rectangle(0, 0, size, size)
	rings := [][]exact.Point{
		slices.Concat(corners[:1], south, corners[1:2], eastSide, corners[2:3], northSide, corners[3:], west)}
	for i := range side {
		for j := range side {
			x, y, left, right, down, up := arms(i, j)
			if i > 0 && j > 0 {
				rings = append(rings, []exact.Point{
					pt(x, y), pt(left, y), pt(left, y+1), pt(x, y+1), pt(x, up), pt(x+1, up),
					pt(x+1, y+1), pt(right, y+1), pt(right, y), pt(x+1, y), pt(x+1, down), pt(x, down)})
			}
			if rng.IntN(2) == 0 {
				x, y = x+3+rng.IntN(7), y+3+rng.IntN(7)
				rings = append(rings, rectangle(x, y, x+1, y+1))
			}
		}
	}
	return newScene("floor", true, rings)
}
