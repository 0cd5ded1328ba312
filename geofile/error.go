package geofile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/viscount-geo/viscount/geofile/internal/record"
)

// A Place is where something stands in its file. Both numbers count from 1, and are 0 where they do not apply.
type Place struct{ Line, Feature int }

// String gives "line 3", "feature 7", "feature 7 (line 30)", or nothing for the zero Place.
func (p Place) String() string {
	switch {
	case p.Feature > 0 && p.Line > 0:
		return fmt.Sprintf("feature %d (line %d)", p.Feature, p.Line)
	case p.Feature > 0:
		return fmt.Sprintf("feature %d", p.Feature)
	case p.Line > 0:
		return fmt.Sprintf("line %d", p.Line)
	}
	return ""
}

// ErrNoColumn is the cause of an [Error] for a file that lacks a column which the [Options] name.
var ErrNoColumn = record.ErrNoColumn

// An Error says why a file could not be read or written.
type Error struct {
	File  string
	Place Place // zero for a fault of the whole file
	Err   error
}

func (e *Error) Error() string {
	if e.Place == (Place{}) {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s: %v: %v", e.File, e.Place, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// newError wraps a cause, without repeating a place or a path that it carries.
func newError(file string, place Place, err error) *Error {
	switch e := err.(type) {
	case *record.LineError:
		place, err = Place{Line: e.Line}, e.Err
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = record.ErrCutOff
	}
	return &Error{File: file, Place: place, Err: err}
}

// A tally counts the records that one warning is about, and keeps where the first few are.
type tally struct {
	count int
	first [3]Place
}

func (t *tally) add(p Place) {
	if t.count < len(t.first) {
		t.first[t.count] = p
	}
	t.count++
}

// warn appends the warning, if there is anything to warn of. It follows the count with one or many, whichever agrees.
func (t *tally) warn(warnings []string, one, many string) []string {
	switch t.count {
	case 0:
		return warnings
	case 1:
		return append(warnings, fmt.Sprintf("1 %s: %v", one, t.first[0]))
	}
	w := fmt.Sprintf("%d %s: %v", t.count, many, t.first[0])
	for _, p := range t.first[1:min(t.count, len(t.first))] {
		w += ", " + p.String()
	}
	if t.count > len(t.first) {
		w += ", ..."
	}
	return append(warnings, w)
}
