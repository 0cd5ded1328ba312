package viscount_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"

	"github.com/viscount-geo/viscount"
)

// pillarRoom is a room of 10 by 10 with a pillar in the middle.
func pillarRoom() *viscount.Scene {
	scene, err := viscount.NewScene(context.Background(), viscount.Polygon{
		{{X: 0, Y: 0}, {X: 10, Y: 0}, {X: 10, Y: 10}, {X: 0, Y: 10}},
		{{X: 4, Y: 4}, {X: 6, Y: 4}, {X: 6, Y: 6}, {X: 4, Y: 6}},
	})
	if err != nil {
		log.Fatal(err)
	}
	return scene
}

func Example() {
	ctx := context.Background()
	scene, err := viscount.NewScene(ctx, viscount.Polygon{
		{{X: 0, Y: 0}, {X: 10, Y: 0}, {X: 10, Y: 10}, {X: 0, Y: 10}}, // a room
		{{X: 4, Y: 4}, {X: 6, Y: 4}, {X: 6, Y: 6}, {X: 4, Y: 6}},     // a pillar
	})
	if err != nil {
		log.Fatal(err)
	}
	people := []viscount.Shape{viscount.Point{X: 9, Y: 5}, viscount.Point{X: 5, Y: 9}, viscount.Point{X: 7, Y: 7}}
	index, err := viscount.NewIndex(ctx, scene, people, viscount.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(index.Count(viscount.Point{X: 1, Y: 5}))
	fmt.Println(index.Count(viscount.Path{{X: 1, Y: 5}, {X: 1, Y: 9}}))
	// Output:
	// 2 <nil>
	// 3 <nil>
}

func ExampleIndex_List() {
	objects := []viscount.Shape{
		viscount.Point{X: 9, Y: 5},
		viscount.Path{{X: 9, Y: 1}, {X: 9, Y: 9}},
		viscount.Multi{viscount.Point{X: 8, Y: 5}, viscount.Point{X: 2, Y: 2}},
	}
	index, err := viscount.NewIndex(context.Background(), pillarRoom(), objects, viscount.Options{})
	if err != nil {
		log.Fatal(err)
	}
	seen, err := index.List(viscount.Point{X: 1, Y: 5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Collect(seen))
	// Output: [1 2]
}

func ExampleIndex_CountAll() {
	ctx := context.Background()
	index, err := viscount.NewIndex(ctx, pillarRoom(), []viscount.Shape{viscount.Point{X: 9, Y: 5}}, viscount.Options{})
	if err != nil {
		log.Fatal(err)
	}
	behind, beside, inThePillar := viscount.Point{X: 1, Y: 5}, viscount.Point{X: 5, Y: 1}, viscount.Point{X: 5, Y: 5}
	fmt.Println(index.CountAll(ctx, []viscount.Shape{behind, beside, inThePillar}))
	// Output: [0 1 -1] <nil>
}

func ExampleScene_Sees() {
	scene := pillarRoom()
	fmt.Println(scene.Sees(viscount.Point{X: 1, Y: 4}, viscount.Point{X: 9, Y: 4})) // along the pillar's wall
	fmt.Println(scene.Sees(viscount.Point{X: 1, Y: 4}, viscount.Point{X: 9, Y: 4.000000000000001}))
	// Output:
	// true <nil>
	// false <nil>
}

func ExampleScene_Pairs() {
	people := []viscount.Shape{viscount.Point{X: 1, Y: 5}, viscount.Point{X: 9, Y: 5}, viscount.Point{X: 5, Y: 1}}
	pairs, _, err := pillarRoom().Pairs(context.Background(), people, nil, viscount.Options{})
	fmt.Println(pairs, err)
	// Output: 2 <nil>
}

func ExampleGeometryError() {
	bowTie := viscount.Polygon{{{X: 0, Y: 0}, {X: 2, Y: 2}, {X: 2, Y: 0}, {X: 0, Y: 2}}}
	_, err := viscount.NewScene(context.Background(), bowTie)
	if e, ok := errors.AsType[*viscount.GeometryError](err); ok {
		fmt.Println(e.Fault, e.At)
	}
	// Output: rings cross {1 1}
}
