package sqds

import (
	"context"
	"fmt"
	"math"
	"unsafe"

	"github.com/viscount-geo/viscount/internal/mesh"
	"github.com/viscount-geo/viscount/internal/method"
)

// A sheaf is the run of a pencil's windows that cross one triangle: those whose pockets hold some of its corners but
// not all. Within the triangle, each such pocket is the open side of a line.
type sheaf struct {
	pencil      int32
	holds       [3]int32 // for each corner, the first window whose pocket holds it, or the end of the pencil
	least, most int32    // the reach of the first window and of the last
}

func (s *sheaf) span() (lo, hi int32) {
	return min(s.holds[0], s.holds[1], s.holds[2]), max(s.holds[0], s.holds[1], s.holds[2])
}

// addSheaves finds the sheaves of each triangle: it counts them, and then writes them.
func (ix *Index) addSheaves(ctx context.Context, l *method.Ledger) error {
	triangles := ix.d.Mesh.Triangles()
	if err := l.Reserve(method.SliceBytes[int32](triangles+2), 0); err != nil {
		return err
	}
	start, total := make([]int32, triangles+2), 0
	giveUp := int(min(l.Limit/int64(unsafe.Sizeof(sheaf{}))+1, math.MaxInt32))
	err := ix.spread(ctx, func(t int32, _ sheaf) bool {
		start[t+2]++
		total++
		return total < giveUp
	})
	if err != nil {
		return err
	}
	if err := l.Reserve(method.SliceBytes[sheaf](total), 0); err != nil {
		return err
	}
	if total == math.MaxInt32 {
		return fmt.Errorf("sqds: the objects' windows make over %d sheaves", total)
	}
	for t := range triangles {
		start[t+2] += start[t+1]
	}
	ix.sheaves, ix.sheafStart = make([]sheaf, total), start[:triangles+1]
	return ix.spread(ctx, func(t int32, s sheaf) bool {
		lo, hi := s.span()
		s.least, s.most = ix.windows[lo].reach, ix.windows[hi-1].reach
		ix.sheaves[start[t+1]] = s
		start[t+1]++
		return true
	})
}

// spread follows each pencil from the wall at its base through the triangles that it crosses, until visit says stop.
func (ix *Index) spread(ctx context.Context, visit func(t int32, s sheaf) bool) error {
	// A front is a half-edge of a triangle yet to visit, and the first windows that hold its two ends.
	type front struct{ edge, from, to int32 }
	var (
		m     = ix.d.Mesh
		n     = int32(len(m.Points))
		stack []front
	)
	for pencil := range 2 * n {
		lo, hi := ix.pencilStart[pencil], ix.pencilStart[pencil+1]
		if lo == hi {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		// No pocket holds its base, and every pocket holds the vertex next to it.
		if base := pencil >> 1; forwards(pencil) {
			stack = append(stack, front{m.Fans(base)[0], hi, lo})
		} else {
			stack = append(stack, front{m.Fans((base + n - 1) % n)[0], lo, hi})
		}
		for len(stack) > 0 {
			f := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			next, prev := mesh.Next(f.edge), mesh.Prev(f.edge)
			reach := ix.reach(pencil, ix.vertex(m.Origin[prev]))
			apex := ix.firstReaching(min(f.from, f.to), max(f.from, f.to), reach)
			s := sheaf{pencil: pencil}
			s.holds[f.edge%3], s.holds[next%3], s.holds[prev%3] = f.from, f.to, apex
			if !visit(f.edge/3, s) {
				return nil
			}
			if apex != f.to && m.Twin[next] != mesh.Wall {
				stack = append(stack, front{m.Twin[next], apex, f.to})
			}
			if apex != f.from && m.Twin[prev] != mesh.Wall {
				stack = append(stack, front{m.Twin[prev], f.from, apex})
			}
		}
	}
	return nil
}

func (ix *Index) sheavesOf(t int32) []sheaf { return ix.sheaves[ix.sheafStart[t]:ix.sheafStart[t+1]] }
