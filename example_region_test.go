package viscount_test

import (
	"context"
	"fmt"
	"log"

	"github.com/viscount-geo/viscount"
)

func ExampleScene_Region() {
	parts, area, err := pillarRoom().Region(context.Background(), viscount.Point{X: 5, Y: 0}, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(area, parts)
	// Output: 79 [[[{0 0} {10 0} {10 10} {7.5 10} {6 4} {4 4} {2.5 10} {0 10}]]]
}

func ExampleScene_ShortestPath() {
	path, err := pillarRoom().ShortestPath(context.Background(), viscount.Point{X: 0, Y: 7}, viscount.Point{X: 8, Y: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %v\n", path.Length(), path)
	// Output: 8.911 [{0 7} {6 6} {8 4}]
}

func ExampleScene_Shares() {
	farWall := viscount.Path{{X: 0, Y: 10}, {X: 10, Y: 10}}
	shares, err := pillarRoom().Shares(context.Background(), viscount.Point{X: 5, Y: 0}, []viscount.Shape{farWall})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", shares)
	// Output: [0.50]
}
