package geofile_test

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/viscount-geo/viscount/geofile"
)

const (
	clean = "id,x,y\n007,1.5,-2\nZoë,1200.25,4\n"
	two   = "007 POINT (1.5 -2); Zoë POINT (1200.25 4)"
)

func encoded(e encoding.Encoding, text string) string { return must(e.NewEncoder().String(text)) }

// savedTables are one table, as people and programs save it.
var savedTables = []sample{
	{name: "clean", text: clean},
	{name: "byte-order mark", text: "\ufeff" + clean},
	{name: "UTF-16LE", text: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean)},
	{name: "UTF-16BE unmarked", text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean)},
	{name: "Windows-1252", text: encoded(charmap.Windows1252, clean), warning: "Windows-1252.*--encoding"},
	{name: "named code page", text: encoded(charmap.CodePage850, clean), o: options{Encoding: "cp850"}},
	{name: "CRLF", text: strings.ReplaceAll(clean, "\n", "\r\n")},
	{name: "CR", text: strings.ReplaceAll(clean, "\n", "\r")},
	{name: "no last newline", text: strings.TrimSpace(clean)},
	{name: "DOS end of file", text: clean + "\x1a"},
	{name: "semicolons", text: strings.ReplaceAll(clean, ",", ";")},
	{name: "tabs", text: strings.ReplaceAll(clean, ",", "\t")},
	{name: "bars", text: strings.ReplaceAll(clean, ",", "|")},
	{name: "spaces", text: strings.ReplaceAll(clean, ",", "   ")},
	{name: "padding", text: strings.ReplaceAll(clean, ",", " , ")},
	{name: "trailing delimiter", text: strings.ReplaceAll(clean, "\n", ",\n")},
	{name: "decimal commas", text: "id;x;y\n007;1,5;-2\nZoë;1200,25;4\n"},
	{name: "quoted decimal commas", text: "id,x,y\n007,\"1,5\",-2\nZoë,\"1200,25\",4\n"},
	{name: "thousands", text: "id,x,y\n007,1.5,-2\nZoë,\"1,200.25\",4\n"},
	{name: "thousands with points", text: "id;x;y\n007;1,5;-2\nZoë;1.200,25;4\n"},
	{name: "typography", text: "id;x;y\n007;1,5;\u22122\nZoë;1\u00a0200,25;4\n"},
	{name: "exponents", text: "id,x,y\n007,15E-1,-2.0\nZoë,+1.20025e+03,4.\n"},
	{name: "all quoted", text: `"id","x","y"` + "\n" + `"007","1.5","-2"` + "\n" + `"Zoë","1200.25","4"`},
	{name: "text kept by a formula", text: strings.Replace(clean, "007", `="007"`, 1)},
	{name: "Excel's note", text: "sep=,\n" + clean},
	{name: "title", text: "Survey of x, y and z\n\n" + clean, warning: "starts on line 3"},
	{name: "comments", text: "# made by hand\nid,x,y\n007,1.5,-2\n# id,x,y\nZoë,1200.25,4\n"},
	{name: "header in a comment", text: "# id x y\n007\t1.5\t-2\nZoë\t1200.25\t4\n"},
	{name: "empty rows", text: "\nid,x,y\n,,\n007,1.5,-2\n\n  \nZoë,1200.25,4\n\n"},
	{name: "files joined", text: "id,x,y\n007,1.5,-2\n\ufeffid,x,y\nZoë,1200.25,4\n"},
	{name: "other names and order", text: "Northing,ID,Easting (m)\n-2,007,1.5\n4,Zoë,1200.25\n"},
	{name: "newline in a cell", text: "id,note,x,y\n007,\"a\n\"\"b\"\"\",1.5,-2\nZoë,,1200.25,4\n"},
	{name: "named columns", text: "who,a,b\n007,1.5,-2\nZoë,1200.25,4\n", o: options{ID: "WHO", X: "a", Y: "b"}},
	{name: "numbered columns", text: "007,1.5,-2\nZoë,1200.25,4\n", o: options{ID: "1", X: "2", Y: "3"}},
	{name: "WKT", text: "id,WKT\n007,POINT (1.5 -2)\nZoë,\"POINT (1200.25 4)\"\n"},
	{name: "centimetres", text: "id,x,y\n007,150,-200\nZoë,120025,400\n", o: options{Unit: "cm"}},
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for _, s := range savedTables {
		s.want = two
		checkSamples(t, []sample{s})
	}
}

var otherTables = []sample{
	{name: "empty", text: ""},
	{name: "only a header", text: "id,x,y\n"},
	{name: "no header", text: "1,2\n3,4\n", want: "1 POINT (1 2); 2 POINT (3 4)"},
	{name: "no position", text: "x,y,a\n1,2,\nNA,NA,\n", want: "1 POINT (1 2); 2 nil", warning: "no geometry: line 3"},
	{name: "empty id", text: "id,x,y\na,1,2\n,3,4\n", want: "a POINT (1 2); 2 POINT (3 4)", warning: "empty id.*line 3"},
	{name: "degrees", text: "lat,lon\n60,10\n", want: "1 POINT (10 60)", crs: "EPSG:4326"},
	{name: "both pairs, chosen", text: "x,y,lon,lat\n1,2,3,4\n", o: options{Coordinates: "xy"}, want: "1 POINT (1 2)"},
	{name: "unquoted WKT", text: "wkt,id\nLINESTRING (0 0, 1 1),a\n", want: "a LINESTRING (0 0, 1 1)"},
	{name: "PostGIS", text: "geom\n0101000020E6100000000000000000F03F0000000000000040\n", want: "1 POINT (1 2)",
		crs: "EPSG:4326"},
	{name: "attributes", text: "id,x,y,kind\na,1,2,007\n", o: options{Attributes: true}, want: "a POINT (1 2) kind=007"},
	{name: "where", text: "x,y,k,m\n1,1,a,p\n2,2,b,p\n3,3,c,p\n4,4,a,q\n", o: options{Where: []string{"k=a", "K=c", "m=p"}},
		want: "1 POINT (1 1); 3 POINT (3 3)"},
	{name: "totals", text: "id,x,y\na,1,2\nTotal,1,2\n", want: "a POINT (1 2); Total POINT (1 2)", warning: `"Total"`},

	{name: "both pairs", text: "x,y,lon,lat\n1,2,3,4\n", err: "line 1: .*two pairs.*--coordinates"},
	{name: "comma of two meanings", text: "x,y\n\"1,234\",2\n", err: "line 2: .*--decimal"},
	{name: "two decimal marks", text: "x;y\n1,5;2\n1.5;2\n", err: "line 3: .*--decimal"},
	{name: "unquoted decimal commas", text: "x,y\n1,5,2,5\n", err: "line 2: .*needs quotes"},
	{name: "twin columns", text: "x,y,X\n1,2,3\n", err: "both called.*--x-column"},
	{name: "unknown columns", text: "a,b\n1,2\n", err: `line 1: .*"a", "b".*--x-column`},
	{name: "three numbers", text: "1,2,3\n", err: "no header"},
	{name: "word", text: "x,y\n1,2\n1,two\n", err: `line 3: column "y": "two" is not a number`},
	{name: "NaN", text: "x,y\nNaN,2\n", err: "line 2: .*not a finite"},
	{name: "overflow", text: "x,y\n1e999,2\n", err: "line 2: .*not finite"},
	{name: "too large", text: "x,y\n1.1e30,2\n", err: "line 2: .*beyond 1e30"},
	{name: "half a position", text: "x,y\n1,2\n1,\n", err: `line 3: column "y" has no value`},
	{name: "cut off", text: "x,y,k\n1,2,a\n3,4", err: "line 3: .*cut off"},
	{name: "open quote", text: "x,y,k\n1,2,\"a\n3,4,b\n", err: "line 2: .*never closed"},
	{name: "no match", text: "x,y,k\n1,2,a\n", o: options{Where: []string{"k=b"}}, err: `values of k are "a"`},
	{name: "no such field", text: "x,y\n1,2\n", o: options{Where: []string{"k=b"}}, err: `the fields are "x", "y"`},
	{name: "no heading", text: "x,y\n1,2\n", o: options{Headings: true}, err: "line 2: .*--heading-column"},
	{name: "bad option", text: clean, o: options{Decimal: "dot"}, err: "--decimal takes"},
}

func TestTables(t *testing.T) { checkSamples(t, otherTables) }

func TestHeadings(t *testing.T) {
	got := readText("x;y;Bearing (deg)\n1;2;22,5\n", options{Headings: true})
	if got.err != nil || got.features[0].Heading != 22.5 {
		t.Errorf("got %+v", got.features)
	}
}

func TestErrNoColumn(t *testing.T) {
	for _, o := range []options{{ID: "who"}, {X: "a"}, {Y: "b"}, {Geometry: "c"}, {Headings: true, Heading: "d"}} {
		if got := readText(clean, o); !errors.Is(got.err, geofile.ErrNoColumn) {
			t.Errorf("%+v: the error is %v", o, got.err)
		}
	}
}

func TestProgressForetellsTheLength(t *testing.T) {
	const n = 60_000
	for _, name := range []string{"xy.csv", "xy.csv.gz", "points.geojson", "points.gpkg"} {
		r := must(geofile.Open(scatter(t, name, n), options{}))
		defer r.Close()
		for range n / 2 {
			must(r.Next())
		}
		if p := r.Progress(); p < 0.45 || p > 0.55 {
			t.Errorf("%s: half way, Progress is %v", name, p)
		}
	}
}
