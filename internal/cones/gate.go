package cones

import (
	"math"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A gate is a diagonal as the objects of one side face it: from its low end A, on their right, to its high end B, on
// their left. So they are left of it, and their queries right of it.
type gate exact.Line

func (g gate) line() exact.Line { return exact.Line(g) }

// A pose is a cone in the frame of a gate, whose ends are at 0 and 1 along it.
type pose [4]float32

// The coordinates of a pose.
const (
	along = iota // the apex's place along the gate's line
	away         // its distance from that line
	low          // the interval of the gate that it sees
	high
)

// slackUnit bounds the error of a margin, relative to the product of the sizes of the two poses. The magnitudes of the
// margin's terms sum to less than that product, and each meets at most seven roundings of 2^-24.
const slackUnit = 0x1p-20

// pose returns the cone of p between two rays, which meet the gate at its low and its high end. Its size is the scale
// of its errors, and is infinite if float32 cannot hold the pose.
func (g gate) pose(p exact.Point, lowRay, highRay exact.Line) (at pose, size float32) {
	dx, dy := g.B.X-g.A.X, g.B.Y-g.A.Y
	length := math.Abs(dx) + math.Abs(dy)
	dx, dy = dx/length, dy/length
	x, y, scale := (p.X-g.A.X)/length, (p.Y-g.A.Y)/length, 1/(dx*dx+dy*dy)
	at = pose{
		along: float32((x*dx + y*dy) * scale), away: float32(math.Abs(y*dx-x*dy) * scale),
		low: float32(g.crossing(lowRay, 0)), high: float32(g.crossing(highRay, 1)),
	}
	if size = at.size(); !(size < 0x1p50) {
		return pose{away: huge, low: at[low], high: at[high]}, infinity
	}
	return at, size
}

// huge is the distance that marks a pose which float32 cannot hold.
const huge = 0x1p50

var infinity = float32(math.Inf(1))

func (p *pose) size() float32 { return 2 + max(p[along], -p[along]) + p[away] }

// crossingError bounds the error of a crossing.
const crossingError = 0x1p-40

// crossing is where a ray meets the gate, rounded. A ray of no length, from a point on the gate, gets the given value.
func (g gate) crossing(ray exact.Line, otherwise float64) float64 {
	switch ray.B {
	case ray.A:
		return otherwise
	case g.A:
		return 0
	case g.B:
		return 1
	}
	return exact.MeetAt(g.line(), ray)
}

// compare is the exact order in which two rays meet the gate, from low to high. The second is an object's.
func (g gate) compare(ray, object exact.Line) int {
	if ray.B == object.B && (ray.B == g.A || ray.B == g.B) {
		return 0
	}
	return exact.MeetSide(ray, g.line(), object)
}

// A look is a query and its cone through a gate.
type look struct {
	at        exact.Point
	low, high exact.Line // from the query, which has its cone right of low and left of high; of no length on the gate
	pose      pose
	slack     float32 // slackUnit times the pose's size
}

func (g gate) look(q, lowVertex, highVertex exact.Point) look {
	l := look{at: q, low: exact.Line{A: q, B: lowVertex}, high: exact.Line{A: q, B: highVertex}}
	l.pose, l.slack = g.pose(q, l.low, l.high)
	l.slack *= slackUnit
	return l
}

// mutual is the test of lem:cones, for an object at a whose cone passes through two vertices.
func (l *look) mutual(a, lowVertex, highVertex exact.Point) bool {
	return exact.Orient(a, lowVertex, l.at) >= 0 && exact.Orient(a, highVertex, l.at) <= 0 &&
		l.low.Side(a) <= 0 && l.high.Side(a) >= 0
}
