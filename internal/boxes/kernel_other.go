//go:build !amd64 || purego

package boxes

import "github.com/viscount-geo/viscount/internal/sight"

func findRoots(r *roots, f *Forest, visits []sight.Visit) { findRootsGo(r, f, visits) }

func testNodes(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	testNodesGo(data, wedges, jobs, ends, skip)
}

func testLeaves(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	testLeavesGo(data, wedges, jobs, ends, skip)
}
