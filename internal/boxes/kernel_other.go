//go:build !amd64 || purego

package boxes

func testNodes(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	testNodesGo(data, wedges, jobs, ends, skip)
}

func testLeaves(data []float32, wedges []wedge, jobs []job, ends int, skip float32) {
	testLeavesGo(data, wedges, jobs, ends, skip)
}
