package cones

import (
	"github.com/viscount-geo/viscount/internal/exact"
	"github.com/viscount-geo/viscount/internal/geodesic"
	"github.com/viscount-geo/viscount/internal/mesh"
)

// ends returns the vertices of a node's diagonal, on the right and the left of one who faces it from the given side.
func ends(d *geodesic.Decomposition, node, side int32) (right, left int32) {
	e := d.Nodes[node].Edge
	if right, left = d.Mesh.Origin[e], d.Mesh.Origin[mesh.Next(e)]; side == 1 {
		return left, right
	}
	return right, left
}

// appendBehind appends to pass, the result of d.Cones, what that leaves out: a cone of no width for each end of an
// ancestor's diagonal that the site sees from behind the diagonal's line. It looks only at those that are wanted.
//
//	site   ╱ wall
//	    ╲ ╱
//	     u┄┄┄┄┄v    The site's side of uv reaches round u by more than a half turn.
//	 the site's side
func appendBehind(
	pass []geodesic.Cone, d *geodesic.Decomposition, site geodesic.Site, wanted func(geodesic.Cone) bool,
) []geodesic.Cone {
	points, p, found := d.Mesh.Points, site.Point, pass
	n := int32(len(points))
	for node := d.Leaf(site.Triangle); node >= 0; node = d.Nodes[node].Parent {
		if len(found) > 0 && found[0].Node == node {
			found = found[1:]
			continue
		}
		side := d.Side(node, site.Triangle)
		right, left := ends(d, node, side)
		if exact.Orient(points[right], points[left], p) >= 0 {
			continue
		}
		// On the site's side, a wall comes into the right end and another goes out of the left end.
		for i, wall := range [2][2]int32{{(right + n - 1) % n, right}, {left, (left + 1) % n}} {
			end := wall[1-i]
			k := geodesic.Cone{Node: node, Side: side, Left: end, Right: end}
			if exact.Orient(points[right], points[left], points[wall[i]]) < 0 &&
				exact.Orient(points[wall[0]], points[wall[1]], p) >= 0 &&
				wanted(k) && d.Sees(site, d.Site(points[end], mesh.Place{Kind: mesh.Vertex, Index: end})) {
				pass = append(pass, k)
			}
		}
	}
	return pass
}
