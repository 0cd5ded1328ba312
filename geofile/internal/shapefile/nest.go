package shapefile

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"sort"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/record"
	"github.com/viscount-geo/viscount/internal/exact"
)

const (
	probesPerRing = 3
	clockwise     = -1

	// A record may take this many steps, and more for each vertex, to have its rings sorted out. Real ones take a few
	// for each vertex; it takes thousands of rings one inside the other to come near.
	freeSteps, stepsPerVertex = 100_000_000, 200
)

var errTangled = errors.New("its rings are nested too intricately to tell shells from holes: convert it to GeoPackage")

type ring struct {
	area    float64
	winding int
	parent  int // the least ring that holds it, or -1
	hole    bool

	inside, outside int // its probes, as the ring being tried finds them
}

// A probe is a vertex by which a ring is found to lie in another.
type probe struct {
	at      exact.Point
	ring    int
	odd, on bool
}

// nest makes polygons of rings. A ring directly inside a shell is a hole of it, and any other ring is a shell.
//
// Each ring has a few probes, in a k-d tree. Largest first, each ring takes the probes in its bounding box and sorts them
// by y, so that each of its edges meets only those level with it.
func nest(lines [][]viscount.Point, file *record.File) (viscount.Multi, error) {
	if len(lines) == 1 {
		return viscount.Multi{viscount.Polygon(lines)}, nil
	}
	rings, order, steps := make([]ring, len(lines)), make([]int, len(lines)), freeSteps
	var tree, near []probe
	for i, line := range lines {
		rings[i], order[i] = ring{area: math.Abs(record.Area(line)), winding: record.Winding(line), parent: -1}, i
		for k := range probesPerRing {
			tree = append(tree, probe{at: exact.Point(line[k*(len(line)-1)/probesPerRing]), ring: i})
		}
		steps += stepsPerVertex * len(line)
	}
	arrange(tree, false)
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rings[j].area, rings[i].area) })
	for _, i := range order {
		outer := &rings[i]
		outer.hole = outer.parent >= 0 && !rings[outer.parent].hole
		lo, hi := record.Bounds(viscount.Path(lines[i]))
		near = within(near[:0], tree, lo, hi, false)
		steps -= 10 * len(near)
		near = slices.DeleteFunc(near, func(p probe) bool { return rings[p.ring].area >= outer.area })
		if steps = locate(near, lines[i], steps); steps < 0 {
			return nil, errTangled
		}
		adopt(rings, i, near)
	}
	return assemble(lines, rings, file), nil
}

// assemble gives each shell its holes, and keeps the file's order.
func assemble(lines [][]viscount.Point, rings []ring, file *record.File) viscount.Multi {
	polygons := make([]viscount.Polygon, len(lines))
	for i, r := range rings {
		if !r.hole {
			polygons[i] = viscount.Polygon{lines[i]}
		}
	}
	for i, r := range rings {
		if !r.hole {
			continue
		}
		if polygons[r.parent] = append(polygons[r.parent], lines[i]); r.winding == clockwise {
			file.Warn("rings that wind as shells but lie inside a shell were read as holes")
		}
	}
	var m viscount.Multi
	for _, p := range polygons {
		if p != nil {
			m = append(m, p)
		}
	}
	return m
}

// adopt makes ring i the parent of those that it holds. Where the probes disagree or all lie on it, winding decides.
func adopt(rings []ring, i int, probes []probe) {
	for _, p := range probes {
		rings[p.ring].inside, rings[p.ring].outside = 0, probesPerRing
	}
	for _, p := range probes {
		if r := &rings[p.ring]; p.on {
			r.outside--
		} else if p.odd {
			r.inside, r.outside = r.inside+1, r.outside-1
		}
	}
	for _, p := range probes {
		r := &rings[p.ring]
		opposite := r.winding != rings[i].winding
		hole := opposite && rings[i].winding == clockwise
		if r.outside == 0 && (r.inside > 0 || opposite) || r.inside > 0 && hole {
			r.parent = i
		}
	}
}

// locate marks the probes that lie on the ring, and those from which a ray to the right crosses it an odd number of
// times. It returns the steps that are left, and stops when there are none.
func locate(probes []probe, line []viscount.Point, steps int) int {
	if len(probes) == 0 {
		return steps
	}
	slices.SortFunc(probes, func(p, q probe) int { return cmp.Compare(p.at.Y, q.at.Y) })
	for i := 0; i < len(line) && steps >= 0; i++ {
		a, b := exact.Point(line[i]), exact.Point(line[(i+1)%len(line)])
		if a.Y > b.Y {
			a, b = b, a
		}
		left, right := min(a.X, b.X), max(a.X, b.X)
		k := sort.Search(len(probes), func(k int) bool { return probes[k].at.Y >= a.Y })
		for ; k < len(probes) && probes[k].at.Y <= b.Y; k++ {
			p, side := &probes[k], 1
			if steps--; p.at.X > right {
				continue
			} else if p.at.X >= left {
				side = exact.Orient(a, b, p.at)
			}
			p.on, p.odd = p.on || side == 0, p.odd != (side > 0 && p.at.Y < b.Y)
		}
	}
	return steps
}

func coordinate(p exact.Point, y bool) float64 {
	if y {
		return p.Y
	}
	return p.X
}

// arrange orders probes as a k-d tree, with each median between its two halves.
func arrange(tree []probe, y bool) {
	if len(tree) > 1 {
		slices.SortFunc(tree, func(p, q probe) int { return cmp.Compare(coordinate(p.at, y), coordinate(q.at, y)) })
		arrange(tree[:len(tree)/2], !y)
		arrange(tree[len(tree)/2+1:], !y)
	}
}

// within appends the probes in a box.
func within(dst, tree []probe, lo, hi viscount.Point, y bool) []probe {
	if len(tree) == 0 {
		return dst
	}
	middle := len(tree) / 2
	p := tree[middle].at
	if lo.X <= p.X && p.X <= hi.X && lo.Y <= p.Y && p.Y <= hi.Y {
		dst = append(dst, tree[middle])
	}
	if coordinate(exact.Point(lo), y) <= coordinate(p, y) {
		dst = within(dst, tree[:middle], lo, hi, !y)
	}
	if coordinate(p, y) <= coordinate(exact.Point(hi), y) {
		dst = within(dst, tree[middle+1:], lo, hi, !y)
	}
	return dst
}
