package sight

import (
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// ashore stands for the triangle on the far side of a wall.
const ashore = -1

// fromSegment expands from a segment that takes the given steps. The vertex at its start, if any, has looked already.
func (e *Eye) fromSegment(line exact.Line, steps []mesh.Step) {
	e.fromBank(line, steps, 1)
	e.fromBank(line, steps, -1)
	for i := range steps {
		switch at := steps[i].To; {
		case at.Kind != mesh.Vertex:
		case e.limits.on:
			e.fan(e.mesh.Points[at.Index], at, nil)
		case i == len(steps)-1:
			e.fromPoint(line.B, at)
		}
	}
}

// fromBank expands from one side of a segment: the left if side is +1, the right if -1. It gathers the triangles on that
// side in the bank, and looks from them each time that a wall interrupts them.
func (e *Eye) fromBank(line exact.Line, steps []mesh.Step, side int) {
	g, p := &e.glass, line.A
	g.bank = g.bank[:0]
	for i := range steps {
		step := &steps[i]
		t := e.beside(line, step, side)
		if t != ashore {
			g.bank = append(g.bank, *step)
			g.bank[len(g.bank)-1].Triangle = t
			if side > 0 || step.Along != mesh.Wall {
				e.seeWhole(t)
			}
		}
		q := line.B
		if i < len(steps)-1 {
			if step.To.Kind != mesh.Vertex {
				continue
			}
			v := step.To.Index
			if !e.limits.on {
				if e.turn(v, t, e.beside(line, &steps[i+1], side), side) {
					continue
				}
				e.fromCorner(v, line, side)
			}
			q = e.mesh.Points[v]
		}
		if side > 0 {
			e.fromSide(p, q, g.bank, false)
		} else {
			e.fromSide(q, p, g.bank, true)
		}
		p, g.bank = q, g.bank[:0]
	}
}

// beside is the triangle on one side of a step, or ashore.
func (e *Eye) beside(line exact.Line, step *mesh.Step, side int) int32 {
	if step.Along == mesh.Wall {
		return step.Triangle
	}
	edge := e.mesh.Edge(step.Along)
	if forwards := edge.A.Less(edge.B) == line.A.Less(line.B); forwards == (side > 0) {
		return step.Triangle
	}
	if twin := e.mesh.Twin[step.Along]; twin != mesh.Wall {
		return twin / 3
	}
	return ashore
}

// turn goes round vertex v from one triangle to another, clockwise if side is +1, and adds those between to the bank. It
// adds none and returns false if a wall is in the way.
func (e *Eye) turn(v, from, to int32, side int) bool {
	if from == ashore || to == ashore {
		return false
	}
	m, g, first := e.mesh, &e.glass, len(e.glass.bank)
	spoke := 3 * from
	for m.Origin[spoke] != v {
		spoke++
	}
	for {
		if side < 0 {
			spoke = m.Twin[mesh.Prev(spoke)]
		} else if spoke = m.Twin[spoke]; spoke != mesh.Wall {
			spoke = mesh.Next(spoke)
		}
		if spoke == mesh.Wall {
			g.bank = g.bank[:first]
			return false
		}
		if spoke/3 == to {
			break
		}
		g.bank = append(g.bank, mesh.Step{Triangle: spoke / 3})
	}
	for _, between := range g.bank[first:] {
		e.seeWhole(between.Triangle)
	}
	return true
}

// fromCorner looks from vertex v, which is on the line, through its triangles that meet the line nowhere else and lie on
// the given side.
func (e *Eye) fromCorner(v int32, line exact.Line, side int) {
	m := e.mesh
	e.front.clear()
	e.front.eyes[0] = m.Points[v]
	for spoke := range m.Spokes(v) {
		if far := m.Edge(mesh.Next(spoke)); line.Side(far.A) == side && line.Side(far.B) == side {
			e.seeWhole(spoke / 3)
			e.open(0, mesh.Next(spoke))
		}
	}
	e.expand()
}
