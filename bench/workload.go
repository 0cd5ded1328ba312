package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/internal/synth"
)

// A place is a named scene.
type place struct {
	name  string
	parts []viscount.Polygon
	*viscount.Scene
}

// places returns the scenes in the files or, if there are none, synthetic ones.
func (b *bench) places(ctx context.Context) (places []place, err error) {
	for _, file := range b.files {
		p := place{name: strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))}
		if p.parts, err = readPolygons(file); err != nil {
			return nil, err
		}
		places = append(places, p)
	}
	if rng := rand.New(rand.NewPCG(1, 0)); places == nil {
		places = []place{
			synthetic("rooms", synth.Floor(rng, 1000)),
			synthetic("islands", synth.Lake(rng, 20_000, 300)),
			synthetic("lake", synth.Lake(rng, 50_000, 0)),
		}
	}
	for i := range places {
		if places[i].Scene, err = viscount.NewScene(ctx, places[i].parts...); err != nil {
			return nil, fmt.Errorf("%s: %w", places[i].name, err)
		}
	}
	return places, nil
}

func synthetic(name string, scene synth.Scene) place {
	var polygon viscount.Polygon
	for _, ring := range scene.Polygons[0] {
		points := make([]viscount.Point, len(ring))
		for i, p := range ring {
			points[i] = viscount.Point(p)
		}
		polygon = append(polygon, points)
	}
	return place{name: name, parts: []viscount.Polygon{polygon}}
}

func readPolygons(file string) (parts []viscount.Polygon, err error) {
	r, err := geofile.Open(file, geofile.Options{})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	for f, err := range r.All() {
		if err != nil {
			return nil, err
		}
		shapes, ok := f.Shape.(viscount.Multi)
		if !ok {
			shapes = viscount.Multi{f.Shape}
		}
		for _, s := range shapes {
			polygon, ok := s.(viscount.Polygon)
			if !ok {
				return nil, fmt.Errorf("%s: feature %s is not a polygon", file, f.ID)
			}
			parts = append(parts, polygon)
		}
	}
	return parts, nil
}

// scatter yields n shapes spread evenly over the scene: points or, if length is not 0, segments up to that many times
// the square root of its area long.
func (p place) scatter(seed uint64, n int, length float64) iter.Seq[viscount.Shape] {
	return func(yield func(viscount.Shape) bool) {
		rng, info := rand.New(rand.NewPCG(seed, 0)), p.Info()
		for left := n; left > 0; {
			a := viscount.Point{
				X: info.Min.X + rng.Float64()*(info.Max.X-info.Min.X), Y: info.Min.Y + rng.Float64()*(info.Max.Y-info.Min.Y),
			}
			s := viscount.Shape(a)
			if length != 0 {
				r := rng.Float64() * length * math.Sqrt(info.Area)
				sin, cos := math.Sincos(2 * math.Pi * rng.Float64())
				s = viscount.Path{a, {X: a.X + r*cos, Y: a.Y + r*sin}}
			}
			if p.Check(s) != nil {
				continue
			}
			if left--; !yield(s) {
				return
			}
		}
	}
}

// grid returns the points of the scene whose coordinates are multiples of a power of two: between n/2 and 2n of them.
func (p place) grid(n int) (points []viscount.Shape) {
	info := p.Info()
	step := math.Exp2(math.Round(math.Log2(info.Area/float64(n)) / 2))
	for y := math.Ceil(info.Min.Y/step) * step; y <= info.Max.Y; y += step {
		for x := math.Ceil(info.Min.X/step) * step; x <= info.Max.X; x += step {
			if a := (viscount.Point{X: x, Y: y}); p.Check(a) == nil {
				points = append(points, a)
			}
		}
	}
	return points
}

// save writes shapes as WKT, a line each, and returns the file's path.
func save[S viscount.Shape](dir, name string, shapes iter.Seq[S]) (string, error) {
	f, err := os.Create(filepath.Join(dir, name+".wkt"))
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(f)
	for s := range shapes {
		_, _ = w.Write(append(geofile.AppendWKT(w.AvailableBuffer(), s), '\n')) // Flush has the error
	}
	return f.Name(), errors.Join(w.Flush(), f.Close())
}
