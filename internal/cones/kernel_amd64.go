//go:build !purego

package cones

import "golang.org/x/sys/cpu"

var vectorised = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// margins is marginsPortable, with vector instructions if the processor has them.
func margins(blocks []block, q *pose, slack float32) (sure, maybe uint64) {
	if vectorised {
		return marginsAVX2(blocks, q, slack)
	}
	return marginsPortable(blocks, q, slack)
}

// verdicts is the same for verdictsPortable.
func verdicts(groups []group, q *pose, slack float32) (sure, maybe uint64) {
	if vectorised {
		return verdictsAVX2(groups, q, slack, gapSlack)
	}
	return verdictsPortable(groups, q, slack)
}

// tally is the same for tallyPortable.
func tally(blocks []block, groups []group, leaves uint64, q *pose, slack float32) (hidden int, unsure uint64) {
	if vectorised {
		return tallyAVX2(blocks, groups, leaves, q, slack)
	}
	return tallyPortable(blocks, groups, leaves, q, slack)
}

//go:noescape
func tallyAVX2(blocks []block, groups []group, leaves uint64, q *pose, slack float32) (hidden int, unsure uint64)

//go:noescape
func verdictsAVX2(groups []group, q *pose, slack, gap float32) (sure, maybe uint64)

//go:noescape
func marginsAVX2(blocks []block, q *pose, slack float32) (sure, maybe uint64)
