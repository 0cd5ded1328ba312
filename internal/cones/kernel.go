package cones

// A block is eight poses, coordinate by coordinate.
type block [4][lanes]float32

const (
	lanes = 8
	// batch is the number of cones whose results fit in a word.
	batch = 64
)

func blocksFor(cones int) int { return (cones + lanes - 1) / lanes }

// marginsPortable tests a query against the poses of one to eight blocks, a bit each. The margin of a pair is how far
// inside both intervals the line between them meets the gate, times the sum of their distances from it. It sets sure
// where the margin exceeds slack, and maybe where it exceeds -slack.
func marginsPortable(blocks []block, q *pose, slack float32) (sure, maybe uint64) {
	for i := len(blocks) - 1; i >= 0; i-- {
		b := &blocks[i]
		for lane := lanes - 1; lane >= 0; lane-- {
			x, weight := b[along][lane]*q[away]+b[away][lane]*q[along], b[away][lane]+q[away]
			overLow := x - weight*larger(b[low][lane], q[low])
			underHigh := weight*smaller(b[high][lane], q[high]) - x
			margin := smaller(overLow, underHigh)
			sure, maybe = sure<<1|bit(margin > slack), maybe<<1|bit(margin > -slack)
		}
	}
	return sure, maybe
}

// larger and smaller are max and min without their care for NaN and signed zeros.
func larger(a, b float32) float32 {
	if a > b {
		return a
	}
	return b
}

func smaller(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
