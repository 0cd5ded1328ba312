//go:build !purego

package boxes

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func testNodes(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	switch {
	case !vectorised:
		testNodesGo(data, wedges, jobs, ends, skip)
	case ends == 1:
		pointNodes(data, wedges, jobs, margin, skip)
	default:
		pieceNodes(data, wedges, jobs, margin, skip)
	}
}

func testLeaves(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	switch {
	case !vectorised:
		testLeavesGo(data, wedges, jobs, ends, skip)
	case ends == 1:
		pointLeaves(data, wedges, jobs, margin, skip)
	default:
		pieceLeaves(data, wedges, jobs, margin, skip)
	}
}

// The kernels for points do not read skip: no search over points skips.

//go:noescape
func pointNodes(data []float32, wedges []wedge, jobs []job, margin, skip float32)

//go:noescape
func pieceNodes(data []float32, wedges []wedge, jobs []job, margin, skip float32)

//go:noescape
func pointLeaves(data []float32, wedges []wedge, jobs []job, margin, skip float32)

//go:noescape
func pieceLeaves(data []float32, wedges []wedge, jobs []job, margin, skip float32)
