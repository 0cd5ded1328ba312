package viscount

import "context"

// Pairs counts the pairs of a query and an object that see each other. If queries is nil, it counts the unordered
// pairs of two different objects. The errors are those of [NewIndex].
func (s *Scene) Pairs(ctx context.Context, objects, queries []Shape, o Options) (int64, Stats, error) {
	ix, err := NewIndex(ctx, s, objects, o)
	if err != nil {
		return 0, Stats{}, err
	}
	self := queries == nil
	if self {
		queries = objects
	}
	counts, err := ix.CountAll(ctx, queries)
	var sum int64
	for i, n := range counts {
		if n < 0 {
			return 0, Stats{}, &ShapeError{i, true, s.Check(queries[i])}
		}
		if sum += int64(n); self && n > 0 {
			sum--
		}
	}
	if self {
		sum /= 2
	}
	return sum, ix.Stats(), err
}
