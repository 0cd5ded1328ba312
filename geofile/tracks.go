package geofile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/number"
	"github.com/viscount-geo/viscount/geofile/internal/record"
	"github.com/viscount-geo/viscount/geofile/internal/stamp"
)

// A Fix is where one mover was at one time.
type Fix struct {
	ID    string
	T     float64 // in seconds, by the file's [Clock]
	At    viscount.Point
	Place Place
}

// Tracks is the content of a file of fixes.
type Tracks struct {
	Fixes    []Fix // in the file's order, less those with no position and those marked as outliers
	Clock    Clock
	CRS      string // with Assumed, as from [Reader.CRS]
	Assumed  bool
	Warnings []string
}

// ReadTracks reads fixes from a table with an id, a time and a position, from GPX or KML tracks, or from points with an
// id and a time in any other format. It reads the whole file, since a later date may tell how to read an earlier one.
func ReadTracks(path string, o Options) (*Tracks, error) {
	r := &Reader{name: path, options: o, tracks: true}
	return r.readTracks(func() error { return r.openPath(path) })
}

// ReadTracksFrom is [ReadTracks] for a stream, which messages call name.
func ReadTracksFrom(stream io.Reader, name string, o Options) (*Tracks, error) {
	r := &Reader{name: name, options: o, tracks: true}
	return r.readTracks(func() error { return r.openStream(stream) })
}

// fixes gathers the records of a file of tracks.
type fixes struct {
	*Reader
	all    []Fix
	clock  Clock
	dates  dates // one for each fix, if the times are dates
	ids    map[string]string
	noTime tally
	joined []byte
}

func (r *Reader) readTracks(open func() error) (*Tracks, error) {
	if _, err := r.start(open); err != nil {
		return nil, err
	}
	defer r.Close()
	f := fixes{Reader: r, ids: map[string]string{}}
	for r.advance() == nil {
		if err := f.add(); err != nil {
			return nil, r.fail(err)
		}
	}
	if r.err != io.EOF {
		return nil, r.err
	}
	if len(f.all) == 0 && f.noTime.count > 0 {
		return nil, newError(r.name, f.noTime.first[0], errors.New("no position has a time"))
	}
	if f.clock.form == dateForm {
		if at, err := f.dates.resolve(f.all, &f.clock, r); err != nil {
			return nil, newError(r.name, at, err)
		}
	}
	r.file.Warnings = f.noTime.warn(r.file.Warnings, "position has no time and was skipped",
		"positions have no time and were skipped")
	r.file.Warnings = r.noID.warn(r.file.Warnings, "position has no id and was skipped",
		"positions have no id and were skipped")
	r.noID = tally{}
	return &Tracks{Fixes: f.all, Clock: f.clock, CRS: r.file.CRS, Assumed: r.file.Assumed, Warnings: r.Warnings()}, nil
}

// add takes in the current record.
func (f *fixes) add() (err error) {
	shape := f.rec.Shape
	if m, ok := shape.(viscount.Multi); ok && len(m) == 1 {
		shape = m[0]
	}
	at, isPoint := shape.(viscount.Point)
	first := len(f.all)+f.noTime.count+f.noID.count == 0
	id := f.field(f.roles.id)
	if f.roles.id < 0 && f.options.ID == "id" { // only if asked, since a feature's own id is more often that of the fix
		id = f.rec.ID
	}
	switch {
	case shape == nil:
		f.noShape.add(f.place())
	case !isPoint:
		return errors.New("a fix must be a point with an id and a time, and this is not a point")
	case first && f.roles.time < 0:
		return f.lacks("time", "t", "--time-column")
	case first && f.roles.id < 0 && len(id) == 0:
		return f.lacks("mover's id", "id", "--id-column")
	case record.Missing(f.field(f.roles.time)):
		f.noTime.add(f.place())
	case len(id) == 0:
		f.noID.add(f.place())
	default:
		fix := Fix{At: at, Place: f.place()}
		if fix.ID = f.ids[string(id)]; fix.ID == "" {
			fix.ID = string(id)
			f.ids[fix.ID] = fix.ID
		}
		fix.T, err = f.time()
		f.all = append(f.all, fix)
	}
	return err
}

func (f *fixes) lacks(what, name, flag string) error {
	if len(f.roles.names) == 0 {
		return fmt.Errorf("a fix needs its %s, and the file has only geometry", what)
	}
	return fmt.Errorf("no column for the %s among %s: call it %s, or give %s", what, record.List(f.roles.names), name, flag)
}

// time reads the current record's time. A date is put by, and gets its number once the whole file has been seen.
func (f *fixes) time() (float64, error) {
	cell := f.field(f.roles.time)
	if len(f.all) == 0 && !number.Numeric(cell) {
		f.clock.form = dateForm
	}
	if f.clock.form == numberForm {
		return f.seconds()
	}
	s, err := stamp.Parse(cell)
	if day := f.field(f.roles.date); err == nil && s.Orders == 0 && len(day) > 0 {
		day = bytes.TrimSuffix(bytes.TrimSuffix(day, []byte(" 00:00:00")), []byte("T00:00:00"))
		f.joined = append(append(append(f.joined[:0], day...), ' '), cell...)
		cell = f.joined
		s, err = stamp.Parse(cell)
		s.Spaced = false
	}
	if len(f.all) == 0 && s.Orders == 0 {
		f.clock.form = dayForm
	}
	switch {
	case err != nil && number.Numeric(cell):
		return 0, fmt.Errorf("the time %.40s is a number, though those before it are not", cell)
	case err != nil:
		return 0, fmt.Errorf("column %q: %w", f.rec.Fields[f.roles.time].Name, err)
	case (s.Orders == 0) != (f.clock.form == dayForm):
		return 0, fmt.Errorf("some times have a date and some have none, such as %.40q", cell)
	}
	if f.clock.note(s, len(f.all) == 0); f.clock.form == dayForm {
		return join(int64(s.Seconds), int(s.Nanos)), nil
	}
	return 0, f.dates.add(s, cell, f.place(), f.options)
}

// seconds reads a time that is a number.
func (f *fixes) seconds() (float64, error) {
	t, err := f.number(f.roles.time, f.roles.timeShift)
	if err != nil {
		return 0, err
	}
	f.clock.shift = f.roles.timeShift
	rate := f.options.FrameRate
	if f.roles.frames {
		if rate = cmp.Or(rate, f.file.FrameRate); rate == 0 && len(f.all) == 0 {
			f.file.Warn("there is no frame rate, so times are in frames; for seconds, give --frame-rate")
		}
	}
	if len(f.all) < 100 && !f.roles.frames && dayNumber(t, f.rec.Fields[f.roles.time]) {
		f.file.Warn("the numbers in column %q may be a spreadsheet's days, and are taken as seconds; "+
			"to have them read as dates, save them as such", f.roles.names[f.roles.time])
	}
	if f.roles.date >= 0 && len(f.all) == 0 {
		f.file.Warn("times are the numbers in column %q; column %q is not used",
			f.roles.names[f.roles.time], f.roles.names[f.roles.date])
	}
	if t /= cmp.Or(rate, 1); !(-1e30 <= t && t <= 1e30) {
		return 0, errors.New("at this frame rate, the time is beyond 1e30")
	}
	return t, nil
}

// dayNumber reports whether t looks like a date from 1970 to 2099 that a spreadsheet saved as days since 1900.
func dayNumber(t float64, f record.Field) bool {
	if t < 25569 || t >= 73051 {
		return false
	}
	key, unit := record.Key(f.Name)
	decimals := len(f.Text) - 1 - bytes.LastIndexAny(f.Text, ".,")
	return unit == "" && (strings.Contains(key, "date") || strings.Contains(key, "time") && decimals > 6)
}
