package explorer

import (
	"context"
	"slices"
	"sync"
)

// A cache keeps the results of the last few builds, failures included, and runs one build at a time. A build ends with
// the context of the request that began it, and is then forgotten: the next request to want it begins it again.
type cache[K comparable, V any] struct {
	size     int
	build    func(context.Context, K) (V, error)
	building chan struct{} // a lock for which one can stop waiting

	mu      sync.Mutex
	entries []entry[K, V] // the most recently used is last
}

type entry[K comparable, V any] struct {
	key   K
	value V
	err   error
}

func newCache[K comparable, V any](size int, build func(context.Context, K) (V, error)) *cache[K, V] {
	return &cache[K, V]{size: size, build: build, building: make(chan struct{}, 1)}
}

func (c *cache[K, V]) get(ctx context.Context, key K) (none V, _ error) {
	if e, ok := c.find(key); ok {
		return e.value, e.err
	}
	select {
	case c.building <- struct{}{}:
		defer func() { <-c.building }()
	case <-ctx.Done():
		return none, ctx.Err()
	}
	if e, ok := c.find(key); ok {
		return e.value, e.err
	}
	c.mu.Lock() // room is made first, so that the build can reuse the memory
	c.entries = slices.Delete(c.entries, 0, max(0, len(c.entries)+1-c.size))
	c.mu.Unlock()

	value, err := c.build(ctx, key)
	if err != nil && ctx.Err() != nil {
		return none, ctx.Err()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = append(c.entries, entry[K, V]{key, value, err})
	return value, err
}

func (c *cache[K, V]) find(key K) (e entry[K, V], ok bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	i := slices.IndexFunc(c.entries, func(e entry[K, V]) bool { return e.key == key })
	if i < 0 {
		return e, false
	}
	e = c.entries[i]
	c.entries = append(slices.Delete(c.entries, i, i+1), e)
	return e, true
}
