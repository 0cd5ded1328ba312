package geofile_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/viscount-geo/viscount/geofile"
)

// All the data in these tests is synthetic.

type options = geofile.Options

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A reading is all that a Reader gave.
type reading struct {
	features []geofile.Feature
	crs      string
	warnings string
	err      error
}

func readAll(r *geofile.Reader, err error) (got reading) {
	if err != nil {
		return reading{err: err}
	}
	defer r.Close()
	got.crs, _ = r.CRS()
	for f, err := range r.All() {
		if got.err = err; err == nil {
			got.features = append(got.features, f)
		}
	}
	got.warnings = strings.Join(r.Warnings(), "\n")
	return got
}

func readText(text string, o options) reading {
	return readAll(geofile.NewReader(strings.NewReader(text), "in", o))
}

// String lists each feature's id, shape and attributes, as in "a POINT (1 2) name=x; b nil".
func (r reading) String() string {
	var all []string
	for _, f := range r.features {
		s := f.ID + " nil"
		if f.Shape != nil {
			s = f.ID + " " + string(geofile.AppendWKT(nil, f.Shape))
		}
		for _, a := range f.Attributes {
			s += " " + a.Name + "=" + a.Value.String()
		}
		all = append(all, s)
	}
	return strings.Join(all, "; ")
}

// A sample is a file, and what reading it must give: features, or an error that matches a pattern.
type sample struct {
	name, text string
	o          options
	want       string
	crs        string // checked if it is given
	warning    string // a pattern; without one, there must be no warning
	err        string
}

func (s sample) check(t *testing.T, got reading) {
	t.Helper()
	if s.err != "" {
		checkError(t, got.err, s.err)
		return
	}
	if got.err != nil || got.String() != s.want {
		t.Errorf("got  %v (error: %v)\nwant %v", got, got.err, s.want)
	}
	if s.crs != "" && got.crs != s.crs {
		t.Errorf("the CRS is %q, want %q", got.crs, s.crs)
	}
	checkWarnings(t, got.warnings, s.warning)
}

func checkError(t *testing.T, err error, pattern string) {
	t.Helper()
	if !errors.As(err, new(*geofile.Error)) || !regexp.MustCompile(pattern).MatchString(err.Error()) {
		t.Errorf("the error is %v, want an *Error that matches %q", err, pattern)
	}
}

func checkWarnings(t *testing.T, warnings, pattern string) {
	t.Helper()
	if pattern == "" && warnings != "" || !regexp.MustCompile(pattern).MatchString(warnings) {
		t.Errorf("the warnings are %q, want a match of %q", warnings, pattern)
	}
}

// checkSamples reads each sample whole, a byte at a time, and gzipped.
func checkSamples(t *testing.T, samples []sample) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			s.check(t, readText(s.text, s.o))
			s.check(t, readAll(geofile.NewReader(iotest.OneByteReader(strings.NewReader(s.text)), "in", s.o)))
			s.check(t, readText(gzipped(s.text), s.o))
		})
	}
}

func gzipped(text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	z.Write([]byte(text))
	z.Close()
	return b.String()
}

// zipped packs files, given as a name and a content by turns.
func zipped(files ...string) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		must(z.Create(files[i])).Write([]byte(files[i+1]))
	}
	z.Close()
	return b.String()
}

// saved writes files, given as for zipped, to a new directory. It returns the path of the first.
func saved(t testing.TB, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, files[0])
}

func readFile(path string, o options) reading { return readAll(geofile.Open(path, o)) }
