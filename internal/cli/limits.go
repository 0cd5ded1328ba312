package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/viscount-geo/viscount"
)

// checkLimits settles, before anything is read, on the only method that takes --range, --fov or --any.
func (j *job) checkLimits() error {
	var flag string
	switch {
	case j.reach > 0:
		flag = "--range"
	case j.fov > 0:
		flag = "--fov"
	case j.any:
		flag = "--any"
	}
	switch method := viscount.Method(j.method); {
	case flag == "" || method == viscount.Walk || j.flags.Lookup("method") == nil:
	case method == viscount.Auto:
		j.useWalk("no other method takes " + flag)
	default:
		return fmt.Errorf("method %s cannot honour %s; use --method walk", method, flag)
	}
	return nil
}

// face gives each shape that is kept of the current batch of s its heading, and the angle of --fov.
func (w *world) face(s *source, shapes []viscount.Shape) error {
	for i, f := range s.features {
		if shapes[i] == nil {
			continue
		}
		if lonePoint(f.Shape) == nil {
			return s.fault(f, errors.New("--fov is for queries that are points, and this is not one"))
		}
		shapes[i] = viscount.View{
			At: *lonePoint(shapes[i]), Heading: w.turned(s, *lonePoint(f.Shape), f.Heading), Angle: float64(w.fov),
		}
	}
	return nil
}

// lonePoint returns the point that s is, or nil.
func lonePoint(s viscount.Shape) *viscount.Point {
	if m, ok := s.(viscount.Multi); ok && len(m) == 1 {
		s = m[0]
	}
	if p, ok := s.(viscount.Point); ok {
		return &p
	}
	return nil
}

// turned takes a heading at p, both as a file gives them, into the frame. It follows a step of a metre, unless the frame
// has the file's own north.
func (w *world) turned(s *source, p viscount.Point, heading float64) float64 {
	if len(s.convert) == 0 || len(s.convert) == 1 && w.frame.projected() && !w.geodesic {
		return heading
	}
	system := s.in.system
	if system.IsZero() {
		system = w.frame.system
	}
	east, north := system.Scale(p)
	sin, cos := math.Sincos(heading * math.Pi / 180)
	for _, metres := range []float64{1, -1} { // backwards, if the map ends ahead
		step, err := s.convert.shape(viscount.Path{p, {X: p.X + metres*sin/east, Y: p.Y + metres*cos/north}})
		if ends, ok := step.(viscount.Path); ok && err == nil {
			return math.Atan2(metres*(ends[1].X-ends[0].X), metres*(ends[1].Y-ends[0].Y)) * 180 / math.Pi
		}
	}
	return heading
}
