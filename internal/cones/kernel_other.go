//go:build !amd64 || purego

package cones

func margins(blocks []block, q *pose, slack float32) (sure, maybe uint64) {
	return marginsPortable(blocks, q, slack)
}

func verdicts(groups []group, q *pose, slack float32) (sure, maybe uint64) {
	return verdictsPortable(groups, q, slack)
}

func tally(blocks []block, groups []group, leaves uint64, q *pose, slack float32) (hidden int, unsure uint64) {
	return tallyPortable(blocks, groups, leaves, q, slack)
}
