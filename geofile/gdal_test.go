package geofile_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/geofile/crs"
	"github.com/viscount-geo/viscount/internal/tool"
)

func ogr2ogr(t *testing.T, args ...string) string {
	t.Helper()
	out, _ := tool.Run(t, "", "ogr2ogr", args...)
	return out
}

func TestGDALReadsWhatIsWritten(t *testing.T) {
	for _, name := range []string{"a.csv", "a.geojson", "a.geojsonl", "a.gpkg"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := saved(t, name, written(t, name))
			info, complaints := tool.Run(t, "", "ogrinfo", "-al", path)
			if complaints != "" {
				t.Errorf("ogrinfo complains: %s", complaints)
			}
			wanted := []string{"Feature Count: 8", "id (String) = 006"}
			if name != "a.csv" {
				wanted = append(wanted, "count (Integer", "Count_2 (Real) = 1.5", `a "b" (String) = é`)
			}
			if name == "a.geojson" || name == "a.gpkg" { // GDAL takes every sequence to be in degrees
				wanted = append(wanted, "Layer name: results", "UTM zone 17N")
			}
			for _, want := range wanted {
				if !strings.Contains(info, want) {
					t.Errorf("ogrinfo does not find %q:\n%s", want, info)
				}
			}
			copied := filepath.Join(t.TempDir(), "copy.gpkg")
			ogr2ogr(t, "-select", "id", "-unsetFid", copied, path)
			sample{want: everyKindRead(), warning: "no geometry"}.check(t, readFile(copied, options{}))
		})
	}
}

// A job is a lake with islands, and fish in it, in degrees that every format can hold without rounding.
func job() (lake, fish string) {
	rng := rand.New(rand.NewPCG(3, 4))
	const step = 1.0 / 64
	rings := viscount.Polygon{box(10, 50, 40*step)}
	for i := range 16 {
		rings = append(rings, box(10+float64(i/4*10+2)*step, 50+float64(i%4*10+2)*step, float64(1+rng.IntN(4))*step))
	}
	lake = fmt.Sprintf("id,wkt\nlake,\"%s\"\n", geofile.AppendWKT(nil, rings))
	fish = "id,wkt\n"
	for i := range 100 {
		fish += fmt.Sprintf("%03d,POINT (%v %v)\n", i, 10+float64(rng.IntN(4)*10+8)*step, 50+float64(rng.IntN(41))*step)
	}
	return lake, fish
}

// counts says how many fish each sees.
func counts(t *testing.T, lake, fish reading) (all []string) {
	if lake.err != nil || fish.err != nil {
		t.Fatal(lake.err, fish.err)
	}
	var shapes []viscount.Shape
	for _, f := range fish.features {
		shapes = append(shapes, f.Shape)
	}
	scene := must(viscount.NewScene(t.Context(), lake.features[0].Shape.(viscount.Polygon)))
	index := must(viscount.NewIndex(t.Context(), scene, shapes, viscount.Options{}))
	for _, f := range fish.features {
		all = append(all, fmt.Sprint(f.ID, ":", must(index.Count(f.Shape))))
	}
	return all
}

func TestCountsAreTheSameInEveryFormat(t *testing.T) {
	lake, fish := job()
	want := counts(t, readText(lake, options{}), readText(fish, options{}))
	for name, flags := range map[string]string{
		"a.shp": "", "z.shp": "-dim XYZM", "a.shp.zip": "", "a.gpkg": "", "z.gpkg": "-dim XYZM", "a.geojson": "",
		"a.geojsonl": "", "a.kml": "-f KML", "lib.kml": "-f LIBKML", "a.kmz": "-f LIBKML", "a.csv": "-lco GEOMETRY=AS_WKT",
		"tab.csv": "-lco GEOMETRY=AS_WKT -lco SEPARATOR=TAB -lco WRITE_BOM=YES",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			convert := func(text string) reading {
				path := filepath.Join(t.TempDir(), name)
				ogr2ogr(t, append(strings.Fields(flags), "-a_srs", "EPSG:4326", "-select", "id", path, saved(t, "in.csv", text))...)
				got := readFile(path, options{})
				if s, err := crs.Parse(got.crs); !strings.HasSuffix(name, ".csv") && (err != nil || s.EPSG() != 4326) {
					t.Errorf("the CRS is %q (%v)", got.crs, err)
				}
				return got
			}
			if got := counts(t, convert(lake), convert(fish)); !slices.Equal(got, want) {
				t.Errorf("got  %v\nwant %v", got, want)
			}
		})
	}
	t.Run("a.gpx", func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "a.gpx")
		ogr2ogr(t, "-a_srs", "EPSG:4326", "-nlt", "POINT", "-sql", `SELECT id AS name FROM "in"`, path, saved(t, "in.csv", fish))
		if got := counts(t, readText(lake, options{}), readFile(path, options{})); !slices.Equal(got, want) {
			t.Errorf("got  %v\nwant %v", got, want)
		}
	})
}

func TestTextOfAShapefile(t *testing.T) {
	for _, flags := range []string{"", "-lco ENCODING=UTF-8", "-lco ENCODING=CP850"} {
		path := filepath.Join(t.TempDir(), "a.shp")
		ogr2ogr(t, append(strings.Fields(flags), path, saved(t, "in.csv", "id,wkt\nZoë,POINT (1 2)\n"))...)
		sample{want: "Zoë POINT (1 2)"}.check(t, readFile(path, options{}))
	}
}

func TestLayersOfAGeoPackage(t *testing.T) {
	lake, fish := job()
	path := filepath.Join(t.TempDir(), "a.gpkg")
	ogr2ogr(t, path, saved(t, "lake.csv", lake))
	ogr2ogr(t, "-update", path, saved(t, "fish.csv", fish))
	checkError(t, readFile(path, options{}).err, `2 layers: give --layer with one of "lake", "fish"`)
	if got := readFile(path, options{Layer: "Fish"}); got.err != nil || len(got.features) != 100 {
		t.Errorf("got %d features (%v)", len(got.features), got.err)
	}
}
