package geojson

import (
	"errors"
	"fmt"
	"slices"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/record"
)

// coordinates is a "coordinates" member, flattened. Depth 0 is the outermost array.
type coordinates struct {
	points     []viscount.Point
	ends       [3][]int // for each array at depth 1 and 2, the number of points up to its end
	groups     []int    // for each array at depth 1, the number of arrays at depth 2 up to its end
	depth      int      // of the positions, or -1 if there is none
	emptyDepth int      // of the deepest empty array, or -1
}

func (c *coordinates) read(l *lexer) error {
	c.points, c.ends[1], c.ends[2], c.groups = c.points[:0], c.ends[1][:0], c.ends[2][:0], c.groups[:0]
	c.depth, c.emptyDepth = -1, -1
	if l.literal("null") {
		return nil
	}
	return c.array(l, 0)
}

func (c *coordinates) array(l *lexer, depth int) error {
	if !l.Accept('[') {
		return l.Unexpected(`"[" in the coordinates`)
	}
	if len(c.points)+len(c.ends[1])+len(c.ends[2]) > record.MaxVertices {
		return record.ErrVertices
	}
	switch next := l.Peek(); {
	case next == ']':
		c.emptyDepth = max(c.emptyDepth, depth)
	case next != '[':
		return c.position(l, depth)
	}
	if depth >= len(c.ends) {
		return errors.New("the coordinates are nested deeper than those of any geometry, or a position is empty")
	}
	for first := true; ; first = false {
		if ok, err := l.item(first, ']'); err != nil {
			return err
		} else if !ok {
			break
		}
		if err := c.array(l, depth+1); err != nil {
			return err
		}
	}
	if depth > 0 {
		c.ends[depth] = append(c.ends[depth], len(c.points))
	}
	if depth == 1 {
		c.groups = append(c.groups, len(c.ends[2]))
	}
	return nil
}

// position reads what follows the opening bracket of a position, and keeps its first two numbers.
func (c *coordinates) position(l *lexer, depth int) error {
	if c.depth >= 0 && c.depth != depth {
		return errors.New("the coordinates are nested unevenly")
	}
	c.depth = depth
	var xy [2]float64
	for n := 0; ; n++ {
		ok, err := l.item(n == 0, ']')
		switch {
		case err != nil:
		case !ok && n < 2:
			err = errors.New("a position has only one number")
		case !ok:
			p, err := record.Point(xy[0], xy[1])
			c.points = append(c.points, p)
			return err
		case n < 2:
			xy[n], err = l.Number()
		case !l.literal("null") && !l.literal("NaN"):
			_, err = l.Number()
		}
		if err != nil {
			return err
		}
	}
}

// shape makes the coordinates into a geometry of type t.
func (c *coordinates) shape(t record.Type) (viscount.Shape, error) {
	if c.depth < 0 {
		return nil, nil
	}
	want := [...]int{record.LineStringType: 1, record.PolygonType: 2, record.MultiPointType: 1,
		record.MultiLineStringType: 2, record.MultiPolygonType: 3}[t]
	if c.depth != want {
		return nil, fmt.Errorf("a %v's coordinates are arrays %d deep, not %d", t, want+1, c.depth+1)
	}
	if c.emptyDepth >= want || c.emptyDepth == want-1 && (t == record.PolygonType || t == record.MultiPolygonType) {
		return nil, fmt.Errorf("a %v has an empty ring or position", t)
	}
	var m viscount.Multi
	switch t {
	case record.PointType:
		return c.points[0], nil
	case record.LineStringType:
		return viscount.Path(slices.Clone(c.points)), nil
	case record.PolygonType:
		return viscount.Polygon(c.lines(1)), nil
	case record.MultiPointType:
		for _, p := range c.points {
			m = append(m, p)
		}
	case record.MultiLineStringType:
		for _, line := range c.lines(1) {
			m = append(m, viscount.Path(line))
		}
	case record.MultiPolygonType:
		rings, start := c.lines(2), 0
		for _, end := range c.groups {
			m, start = append(m, viscount.Polygon(rings[start:end:end])), end
		}
	}
	return record.Members(m), nil
}

// lines copies out the arrays of positions at a depth.
func (c *coordinates) lines(depth int) [][]viscount.Point {
	points, start := slices.Clone(c.points), 0
	lines := make([][]viscount.Point, len(c.ends[depth]))
	for i, end := range c.ends[depth] {
		lines[i], start = points[start:end:end], end
	}
	return lines
}
