// Package shape holds queries and objects in the flat form that the methods read.
//
// For sight, a shape is a list of chains of vertices. A polygon is as good as its rings: a sightline from outside meets
// a ring first, and whatever is inside sees a ring.
package shape

import (
	"iter"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A Role says what a chain is to its shape.
type Role uint8

const (
	Open  Role = iota // a point, a segment or a path
	Shell             // the outer ring of a polygon
	Hole              // an inner ring of the polygon whose shell comes before it
)

// A Chain is a run of vertices. No vertex equals the one before it, and a ring ends with its first vertex.
type Chain struct {
	Start, End int32
	Role       Role
}

// A Shape is a list of chains. One with no chain is empty: it sees nothing and nothing sees it.
type Shape struct {
	Chains []Chain
	// Points is what the chains index. It may hold the vertices of other shapes too.
	Points []exact.Point
}

// Vertices returns the vertices of c, one of s.Chains.
func (s Shape) Vertices(c Chain) []exact.Point { return s.Points[c.Start:c.End] }

// First is the first vertex of s, which is not empty.
func (s Shape) First() exact.Point { return s.Points[s.Chains[0].Start] }

// Segments yields the ends of each edge of s. A lone point is an edge with equal ends.
func (s Shape) Segments() iter.Seq2[exact.Point, exact.Point] {
	return func(yield func(p, q exact.Point) bool) {
		for _, c := range s.Chains {
			for i := c.Start; i == c.Start || i+1 < c.End; i++ {
				if !yield(s.Points[i], s.Points[min(i+1, c.End-1)]) {
					return
				}
			}
		}
	}
}

// A Kind is a class of shapes. Each includes those before it.
type Kind uint8

const (
	Empty     Kind = iota
	Point          // one vertex
	Segment        // two vertices
	Connected      // one path or one polygon
	Multi          // several of the above
)

// Kind is the first class that includes s.
func (s Shape) Kind() Kind {
	if len(s.Chains) == 0 {
		return Empty
	}
	for _, c := range s.Chains[1:] {
		if c.Role != Hole {
			return Multi
		}
	}
	return min(Kind(min(s.Chains[0].End-s.Chains[0].Start, 3)), Connected)
}
