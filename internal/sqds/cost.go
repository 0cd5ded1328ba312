package sqds

import (
	"cmp"
	"slices"

	"github.com/viscount-geo/viscount/internal/cutting"
)

// A policy says which triangles get cutting trees.
type policy struct {
	threads, queries int
	fewPencils       int // a triangle with no more sheaves than this gets none
	leaf             int // see cutting.Budget
}

// Measured costs, in nanoseconds.
const (
	sheafNanos   = 25   // to search one sheaf
	cuttingNanos = 2000 // to go down a cutting tree
	scanNanos    = 0.3  // for each line in its leaf
	rankNanos    = 400  // to put one window into a crowd
	entryNanos   = 25   // to put one line into a leaf
)

// fewPencils is the number of sheaves that are searched about as quickly as a cutting tree.
const fewPencils = 128

// A candidate is a triangle that might become a crowd.
type candidate struct {
	triangle         int32
	sheaves, windows int
}

// chooseCrowds picks the triangles in which cutting trees that share memory bytes beat the search of each sheaf. With
// ample memory and no limit on the queries, that is every triangle with more than a few sheaves.
func (ix *Index) chooseCrowds(memory int64, p policy) []candidate {
	m := ix.d.Mesh
	list := make([]candidate, 0, m.Triangles())
	for t := range int32(m.Triangles()) {
		if c := (candidate{triangle: t, sheaves: len(ix.sheavesOf(t))}); c.sheaves > p.fewPencils {
			for _, s := range ix.sheavesOf(t) {
				lo, hi := s.span()
				c.windows += int(hi - lo)
			}
			list = append(list, c)
		}
	}
	// Take first those that save most time for their bytes, if queries fall evenly.
	worth := func(c candidate) float64 { return m.TriangleArea(c.triangle) * float64(c.sheaves) / float64(c.windows) }
	slices.SortStableFunc(list, func(a, b candidate) int { return cmp.Compare(worth(b), worth(a)) })
	chosen, area := list[:0], m.Area()
	for _, c := range list {
		// The leaves of a tree over n lines hold about 2n²/leaf lines in all, at 16 bytes each.
		n := float64(c.windows)
		gain := sheafNanos*float64(c.sheaves) - cuttingNanos
		leaf := max(cutting.DefaultLeaf, gain/scanNanos/4)
		entries := 3 * max(n, 2*n*n/leaf)
		kept, scratch := crowdBytes(c.windows)
		bytes := kept + scratch + int64(min(16*entries, 1<<61))
		visits := 2 * float64(p.queries) * m.TriangleArea(c.triangle) / area
		repaid := p.queries == 0 || visits*gain > n*rankNanos+entries*entryNanos
		if bytes <= memory*7/8 && repaid {
			chosen, memory = append(chosen, c), memory-bytes
		}
	}
	return chosen
}
