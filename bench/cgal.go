package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/viscount-geo/viscount"
)

//go:embed cgal/count.cpp
var peerSource string

// peerQueries is how many of the queries CGAL gets.
const peerQueries = 100

// besideCGAL times point queries among points, by viscount and by CGAL, on one thread each.
func (b *bench) besideCGAL(ctx context.Context) (ratios []float64, err error) {
	places, err := b.places(ctx)
	if err != nil {
		return nil, err
	}
	peer := filepath.Join(b.dir, "count")
	compile := exec.CommandContext(ctx, "g++", "-O2", "-std=c++17", "-DNDEBUG", "-DBOOST_ALLOW_DEPRECATED_HEADERS",
		"-x", "c++", "-", "-o", peer, "-lgmp", "-lmpfr")
	compile.Stdin, compile.Stderr = strings.NewReader(peerSource), os.Stderr
	if err := compile.Run(); err != nil {
		return nil, fmt.Errorf("compiling the peer, which needs g++ and CGAL (Debian's libcgal-dev): %w", err)
	}
	heading("Scene", "Points", "Method", "Build, s", "CGAL's", "Index, MiB", "Query, µs", "CGAL's", "Lead")
	for _, p := range places {
		queries := slices.Collect(p.scatter(b.seed+1, b.queries, 0))
		for _, m := range b.objects {
			objects := slices.Collect(p.scatter(b.seed, m, 0))
			ours, err := b.measure(ctx, p, objects, queries, 1)
			if err != nil {
				return nil, err
			}
			theirs, err := b.runPeer(ctx, peer, p, objects, queries[:min(peerQueries, len(queries))])
			if err != nil {
				return nil, err
			}
			if err := p.compare(objects, queries, ours.counts, theirs.counts); err != nil {
				return nil, err
			}
			ratios = append(ratios, theirs.micros/ours.micros)
			fmt.Printf("| %s | %d | %s | %.3f | %.3f | %.1f | %.1f | %.0f | %.0f× |\n", p.name, m, ours.stats.Method,
				ours.build.Seconds(), theirs.build.Seconds(), float64(ours.stats.Bytes)/(1<<20), ours.micros, theirs.micros,
				theirs.micros/ours.micros)
		}
	}
	return ratios, nil
}

func (b *bench) runPeer(ctx context.Context, peer string, p place, objects, queries []viscount.Shape) (result, error) {
	sceneFile, err1 := save(b.dir, "scene", slices.Values(p.Polygons()))
	objectFile, err2 := save(b.dir, "objects", slices.Values(objects))
	queryFile, err3 := save(b.dir, "queries", slices.Values(queries))
	if err := errors.Join(err1, err2, err3); err != nil {
		return result{}, err
	}
	return b.median(func() (result, error) {
		out, err := exec.CommandContext(ctx, peer, sceneFile, objectFile, queryFile).Output()
		if err != nil {
			return result{}, fmt.Errorf("CGAL on %s: %w", p.name, err)
		}
		var build, query float64
		text, counts := strings.NewReader(string(out)), make([]int, len(queries))
		_, err = fmt.Fscan(text, &build, &query)
		for i := 0; i < len(counts) && err == nil; i++ {
			_, err = fmt.Fscan(text, &counts[i])
		}
		return result{build: time.Duration(build * 1e9), micros: query * 1e6 / float64(len(queries)), counts: counts}, err
	})
}

// compare checks our counts against the peer's. Its last test, of a point against the region, is in floats, so it may
// be off by a point or two; a test of each object then has to agree with us.
func (p place) compare(objects, queries []viscount.Shape, ours, theirs []int) error {
	for i, n := range theirs {
		if n == ours[i] {
			continue
		}
		if max(n-ours[i], ours[i]-n) > 2 {
			return fmt.Errorf("%s: from %v, CGAL counts %d and viscount %d", p.name, queries[i], n, ours[i])
		}
		if err := p.check(objects, queries[i], ours[i]); err != nil {
			return err
		}
		fmt.Fprintf(os.Stderr, "%s: from %v, CGAL's rounding makes %d of %d\n", p.name, queries[i], n, ours[i])
	}
	return nil
}
