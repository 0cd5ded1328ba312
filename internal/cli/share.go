package cli

import (
	"context"
	"math"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// A portion is an object that a query sees, and the fraction of each that the other sees.
type portion struct {
	object            int32
	ofObject, ofQuery float64
}

// A sharer works out the portions of queries.
type sharer struct {
	*world
	ix      *viscount.Index
	objects *layer
	queries *feed
	out     *geofile.Writer
}

// newSharer loads a job that has --share, and opens its table.
func (j *job) newSharer(ctx context.Context, name string, columns ...geofile.Column) (s *sharer, err error) {
	for _, other := range []string{"range", "fov", "any"} {
		if j.flags.Changed(other) {
			return nil, usagef("--share cannot be combined with --%s: shares are of all that is in sight", other)
		}
	}
	if err := j.needLister("measure shares"); err != nil {
		return nil, err
	}
	s = new(sharer)
	if s.world, err = j.load(ctx, &j.objects); err != nil {
		return nil, err
	}
	if s.out, err = j.table(ctx, geofile.Table{Name: name, CRS: s.queryCRS(), Columns: columns}); err != nil {
		return nil, err
	}
	s.ix, s.objects, s.queries, err = s.prepare(ctx)
	return s, err
}

func runCountShares(ctx context.Context, j *job) error {
	s, err := j.newSharer(ctx, "counts", countColumns[0], countColumns[1], geofile.Column{Name: "share", Type: geofile.RealType})
	if err != nil {
		return err
	}
	return s.stream(ctx, s.queries, s.out, func(ctx context.Context, l *layer, lo, hi int) (int, func() error, error) {
		portions, err := s.portions(ctx, l, lo, hi)
		return len(portions), func() error {
			for k, seen := range portions {
				total := 0.0
				for _, p := range seen {
					total += p.ofObject
				}
				row := []geofile.Value{geofile.Text(l.id(lo + k)), {}, {}}
				if l.shapes[lo+k] != nil {
					row[1], row[2] = geofile.Int(int64(len(seen))), shareValue(total)
				}
				if err := l.writeRow(s.out, lo+k, row...); err != nil {
					return err
				}
			}
			return nil
		}, err
	})
}

func runListShares(ctx context.Context, j *job) error {
	s, err := j.newSharer(ctx, "pairs", listColumns[0], listColumns[1],
		geofile.Column{Name: "object_share", Type: geofile.RealType}, geofile.Column{Name: "query_share", Type: geofile.RealType})
	if err != nil {
		return err
	}
	return s.stream(ctx, s.queries, s.out, func(ctx context.Context, l *layer, lo, hi int) (int, func() error, error) {
		portions, err := s.portions(ctx, l, lo, hi)
		if err == nil {
			err = s.lookBack(ctx, l.shapes[lo:hi], portions)
		}
		return len(portions), func() error {
			for k, seen := range portions {
				for _, p := range seen {
					if err := l.writeRow(s.out, lo+k, geofile.Text(l.id(lo+k)), geofile.Text(s.objects.id(int(p.object))),
						shareValue(p.ofObject), shareValue(p.ofQuery)); err != nil {
						return err
					}
				}
			}
			return nil
		}, err
	})
}

// shareValue drops the digits that are only rounding error, so that a half is written 0.5.
func shareValue(share float64) geofile.Value { return geofile.Real(math.Round(share*1e12) / 1e12) }

// portions answers queries lo to hi-1, or as many of the first as there is room for. Each ofQuery is left at 1.
func (s *sharer) portions(ctx context.Context, l *layer, lo, hi int) ([][]portion, error) {
	all := make([][]portion, hi-lo)
	n, err := prefix(ctx, s.threads, hi-lo, pairsAtOnce, func(k int) (int, error) {
		seen, err := listSeen(s.ix, l.shapes[lo+k], s.queries.own(lo+k))
		if err != nil {
			return 0, l.blame(lo+k, err)
		}
		all[k] = make([]portion, len(seen))
		var wanted wantedShares
		for i, object := range seen {
			all[k][i] = portion{object, 1, 1}
			wanted.add(s.objects.shapes[object], &all[k][i].ofObject)
		}
		return len(seen), wanted.measure(ctx, s.Scene, l.shapes[lo+k])
	})
	return all[:n], err
}

// lookBack sets each ofQuery. An object looks once for all the queries that see it.
func (s *sharer) lookBack(ctx context.Context, queries []viscount.Shape, portions [][]portion) error {
	byObject := map[int32]*wantedShares{}
	var objects []int32
	for k, seen := range portions {
		if isPoint(queries[k]) {
			continue
		}
		for i, p := range seen {
			if byObject[p.object] == nil {
				byObject[p.object], objects = new(wantedShares), append(objects, p.object)
			}
			byObject[p.object].add(queries[k], &seen[i].ofQuery)
		}
	}
	_, err := prefix(ctx, s.threads, len(objects), math.MaxInt, func(i int) (int, error) {
		return 0, byObject[objects[i]].measure(ctx, s.Scene, s.objects.shapes[objects[i]])
	})
	return err
}

// wantedShares is shapes that one shape sees, and where to put the share of each.
type wantedShares struct {
	shapes []viscount.Shape
	into   []*float64
}

// add leaves out a point, which is seen whole.
func (w *wantedShares) add(seen viscount.Shape, into *float64) {
	if !isPoint(seen) {
		w.shapes, w.into = append(w.shapes, seen), append(w.into, into)
	}
}

func (w *wantedShares) measure(ctx context.Context, scene *viscount.Scene, from viscount.Shape) error {
	if w.shapes == nil {
		return nil
	}
	shares, err := scene.Shares(ctx, from, w.shapes)
	for i, share := range shares {
		*w.into[i] = share
	}
	return err
}
