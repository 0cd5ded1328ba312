package geofile_test

import (
	"errors"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// checkLaws holds a reading to what is promised of any input: an error is an *Error, and what was read can be written
// and read again unchanged.
func checkLaws(t *testing.T, got reading) {
	if got.err != nil && !errors.As(got.err, new(*geofile.Error)) {
		t.Fatalf("%v is not an *Error", got.err)
	}
	var out strings.Builder
	w := must(geofile.NewWriter(&out, geofile.GeoJSON, geofile.Table{}))
	for _, f := range got.features {
		if f.ID == "" {
			t.Fatal("an id is empty")
		}
		if w.Write(f.Shape, f.Attributes); f.Shape == nil {
			continue
		}
		text := string(geofile.AppendWKT(nil, f.Shape))
		again, err := geofile.ParseWKT(text)
		if _, open := f.Shape.(viscount.Path); err != nil || string(geofile.AppendWKT(nil, again)) != text ||
			open && !reflect.DeepEqual(again, f.Shape) {
			t.Fatalf("%s is read back as %v (%v)", text, again, err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if again := readText(out.String(), options{}); again.err != nil || len(again.features) != len(got.features) {
		t.Fatalf("%s is read back as %v (%v)", &out, again, again.err)
	}
}

// fuzz starts from the samples, and also checks that it does not matter how the bytes arrive.
func fuzz(f *testing.F, samples []sample) {
	for _, s := range samples {
		f.Add(s.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		o := options{Attributes: true}
		got := readText(text, o)
		checkLaws(t, got)
		slow := readAll(geofile.NewReader(iotest.OneByteReader(strings.NewReader(text)), "in", o))
		if got.err == nil && slow.err == nil && got.String() != slow.String() {
			t.Fatalf("read whole, it is %v; a byte at a time, %v", got, slow)
		}
	})
}

func FuzzTable(f *testing.F)   { fuzz(f, slices.Concat(savedTables, otherTables)) }
func FuzzWKT(f *testing.F)     { fuzz(f, wktSamples) }
func FuzzGeoJSON(f *testing.F) { fuzz(f, jsonSamples) }
func FuzzXML(f *testing.F)     { fuzz(f, xmlSamples) }
func FuzzPacked(f *testing.F)  { fuzz(f, append(packedSamples, sample{text: gzipped(clean)})) }

func FuzzGeoPackage(f *testing.F) {
	sound := written(f, "a.gpkg")
	for _, at := range []int{16, 100, strings.Index(sound, "CREATE TABLE \""), strings.Index(sound, "GP\x00"), len(sound) - 9} {
		f.Add(uint32(at), "\x01")
	}
	// Most of a database is empty, so the fuzzer changes a sound one in place.
	f.Fuzz(func(t *testing.T, at uint32, patch string) {
		b := []byte(sound)
		copy(b[at%uint32(len(b)):], patch)
		checkLaws(t, readText(string(b), options{Attributes: true}))
	})
}

func FuzzShapefile(f *testing.F) {
	for _, record := range [][]byte{
		shpPoint(1, 2), shpRecord(3, box(0, 0, 1), box(2, 2, 1)), little(int32(8), [4]float64{}, int32(1), 1.0, 2.0),
		shpRecord(15, box(0, 0, 9), reversed(box(1, 1, 7)), box(2, 2, 1), box(20, 0, 1)),
	} {
		main, index := shp(record, shpPoint(3, 4))
		f.Add(main, index, dbf(" a      1.5", "*b       -2"))
	}
	f.Fuzz(func(t *testing.T, main, index, table string) {
		checkLaws(t, readText(main, options{}))
		checkLaws(t, readFile(saved(t, "a.shp", main, "a.shx", index, "a.dbf", table), options{Attributes: true}))
	})
}

func FuzzTracks(f *testing.F) {
	for _, s := range trackSamples {
		f.Add(s.text, s.o.TimeZone != "")
	}
	f.Fuzz(func(t *testing.T, text string, zoned bool) {
		var o options
		if zoned {
			o.TimeZone = "Europe/Oslo"
		}
		got, err := geofile.ReadTracksFrom(strings.NewReader(text), "in", o)
		if err != nil {
			if !errors.As(err, new(*geofile.Error)) || errors.Is(err, io.EOF) {
				t.Fatalf("the error is %#v", err)
			}
			return
		}
		for _, fix := range got.Fixes {
			if fix.ID == "" || !(math.Abs(fix.T) <= 1e30) || got.Clock.Format(fix.T) == "" {
				t.Fatalf("got %+v", fix)
			}
		}
	})
}
