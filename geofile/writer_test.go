package geofile_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount/geofile"
)

// everyKind has a shape of each type, with rings wound as GeoJSON writes them.
var everyKind = []string{
	"POINT (500000.1 0.30000000000000004)", "LINESTRING (0 0, 1 1)", "POLYGON " + holed, "MULTIPOINT ((1 2), (3 4))",
	"MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))", "MULTIPOLYGON (" + holed + ", ((20 0, 21 0, 21 1, 20 0)))",
	"GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (0 0, 1 1))",
}

var results = geofile.Table{Name: "results", WKT: "wkt", CRS: "EPSG:32617",
	Columns: []geofile.Column{{Name: "id"}, {Name: "count", Type: geofile.IntType}}}

// written is the content of a file with every kind of shape, and a last row with none.
func written(t testing.TB, name string) string {
	path := filepath.Join(t.TempDir(), name)
	w := must(geofile.Create(t.Context(), path, results))
	for i, text := range everyKind {
		attributes := []geofile.Attribute{{Name: "Count", Value: geofile.Real(1.5)}, {Name: `a "b"`, Value: geofile.Text("é\n")}}
		w.Write(must(geofile.ParseWKT(text)), attributes, geofile.Text("00"+string(rune('0'+i))), geofile.Int(int64(i)))
	}
	w.Write(nil, nil, geofile.Text("none"), geofile.Value{})
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return string(must(os.ReadFile(path)))
}

func everyKindRead() string {
	var all []string
	for i, text := range everyKind {
		all = append(all, "00"+string(rune('0'+i))+" "+text)
	}
	return strings.Join(all, "; ") + "; none nil"
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	for _, name := range []string{"a.csv", "a.TSV", "a.csv.gz", "a.geojson", "a.geojsonl", "a.gpkg", "a.gpkg.gz"} {
		t.Run(name, func(t *testing.T) {
			text := written(t, name)
			got := readText(text, options{})
			sample{want: everyKindRead(), warning: "1 feature has no geometry"}.check(t, got)
			if !must(geofile.FormatOf(name)).KeepsFeatures() {
				return
			}
			if !strings.Contains(got.crs, "32617") {
				t.Errorf("the CRS is %q", got.crs)
			}
			sample{want: "001 " + everyKind[1] + ` count=1 Count_2=1.5 a "b"=é` + "\n"}.
				check(t, readText(text, options{Attributes: true, Where: []string{"count=1"}}))
		})
	}
}

func TestCellsAreSafeInASpreadsheet(t *testing.T) {
	for id, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-A1": "'-A1", "@x": "'@x", "\t=1": "\"'\t=1\"", " =1": "' =1",
		"-7": "-7", "-1.5e3": "-1.5e3", "007": "007", "a=b": "a=b",
		"a,b": `"a,b"`, "a;=b": `"a;=b"`, `a"b`: `"a""b"`, " a": `" a"`, "": `""`,
	} {
		var out strings.Builder
		w := must(geofile.NewWriter(&out, geofile.CSV, geofile.Table{Columns: []geofile.Column{{Name: "id"}}}))
		w.Write(nil, nil, geofile.Text(id))
		if err := w.Close(); err != nil || out.String() != "id\n"+want+"\n" {
			t.Errorf("%q is written as %q (%v), want %q", id, &out, err, want)
		}
	}
}

func TestFileAppearsWholeOrNotAtAll(t *testing.T) {
	for _, name := range []string{"a.csv", "a.gpkg"} {
		for how, spoil := range map[string]func(*geofile.Writer, context.CancelFunc){
			"abort":   func(w *geofile.Writer, _ context.CancelFunc) { w.Abort() },
			"bad row": func(w *geofile.Writer, _ context.CancelFunc) { w.Write(nil, nil) },
			"cancel":  func(_ *geofile.Writer, cancel context.CancelFunc) { cancel() },
		} {
			path := saved(t, name, "old")
			t.Setenv("TMPDIR", filepath.Dir(path))
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			w := must(geofile.Create(ctx, path, results))
			if err := errors.Join(w.Write(nil, nil, geofile.Text("a"), geofile.Int(1)), w.Flush()); err != nil {
				t.Fatal(err)
			}
			spoil(w, cancel)
			err, left := w.Close(), must(os.ReadDir(filepath.Dir(path)))
			if err == nil || len(left) != 1 || string(must(os.ReadFile(path))) != "old" {
				t.Errorf("%s, %s: Close gave %v, and left %v", name, how, err, left)
			}
		}
	}
}

func TestUnknownExtensionIsRefused(t *testing.T) {
	_, err := geofile.Create(t.Context(), filepath.Join(t.TempDir(), "a.shp"), results)
	checkError(t, err, "a.shp: cannot write .shp files")
}

func TestDamagedGeoPackage(t *testing.T) {
	text := written(t, "a.gpkg")
	checkError(t, readText(text[:len(text)/2], options{}).err, "cut off")
	checkError(t, readText(text, options{Layer: "lake"}).err, `no layer "lake".*"results"`)
	checkError(t, readText(strings.Replace(text, "GP\x00\x01", "XX\x00\x01", 1), options{}).err, "feature 1: .*header")
}
