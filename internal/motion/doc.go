// Package motion finds when movers see each other: the question of the paper's section 6.3, with holes and pinches.
//
// # Runs, steps and slabs
//
// A mover's track is cut, at its gaps, into runs of steps. In a slab of time in which each of two movers p and q keeps
// to one step, the side of the sightline on which a vertex lies is the sign of a quadratic in time. So is whether they
// are in range; the side of an edge on which a mover lies, and whether it is in the other's view, are linear.
//
// # The walk
//
// At any moment, p sees q exactly when a chain of triangles leads from one that holds p to one that holds q, and each
// diagonal on the way meets the line pq and has q on or beyond it. The chain crosses diagonals only, so it cannot slip
// through a pinch. Every condition is closed, and says that one of those polynomials is not negative. The walk
// therefore follows all the moments of a slab at once: it carries an interval through the mesh, and splits it at the
// roots that it meets, the events. Where a vertex is on the sightline it goes both ways, so ties need no case of their
// own.
//
// An event is kept as the name of its polynomial and an enclosure in float64. Where enclosures overlap, or a sign is in
// doubt, exact arithmetic decides. Only the ends of the intervals that are reported are rounded.
//
// # Pruning
//
// Time is cut into windows in which a mover takes a few dozen steps. A window has a tree of boxes over its movers, and
// each mover has one over its steps. All sightlines between two boxes lie in their convex hull. If a flood through the
// mesh that keeps to the hull meets no wall, all are clear; if it never reaches the second box, all are blocked. Only
// otherwise is a box opened, and a flood gives up before it costs much more than opening would. A mover for which
// that proves costly looks once from its whole path in the window, and passes over all who are in no triangle seen.
//
// # Cost
//
// Memory is linear in the fixes, the triangles that their steps cross, and the answer. A slab costs O(1) for each
// triangle on each distinct chain that its sightline passes through. At worst, every slab of every pair that shares a
// moment is walked; pairs that share no window are never looked at.
package motion
