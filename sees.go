package viscount

import "github.com/viscount-geo/viscount/internal/sight"

// Sees reports whether a sees b, and so whether b sees a, unless one is a [View]. For many pairs, an [Index] is faster.
func (s *Scene) Sees(a, b Shape) (bool, error) {
	first, second := s.checkers.Get().(*checker), s.checkers.Get().(*checker)
	defer s.checkers.Put(first)
	defer s.checkers.Put(second)
	p, err := first.checked(a)
	if err != nil {
		return false, err
	}
	q, err := second.checked(b)
	if err != nil {
		return false, err
	}
	eye := s.eyes.Get().(*sight.Eye)
	defer s.eyes.Put(eye)
	if isView(a) {
		return eye.SeesWithin(p, q, fieldOf(a)), nil
	}
	return eye.Sees(p, q), nil
}
