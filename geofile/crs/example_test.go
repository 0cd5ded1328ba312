package crs_test

import (
	"fmt"
	"log"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/crs"
)

func ExampleNewTransform() {
	from, _ := crs.Parse("EPSG:4326")
	to, _ := crs.Parse("+proj=utm +zone=17 +datum=WGS84")
	t, err := crs.NewTransform(from, to)
	if err != nil {
		log.Fatal(err)
	}
	p, err := t.Point(viscount.Point{X: -81, Y: 45})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f %.3f in %v\n", p.X, p.Y, to)
	// Output: 500000.000 4982950.400 in EPSG:32617 (WGS 84 / UTM zone 17N)
}
