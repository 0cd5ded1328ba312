package geofile

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/viscount-geo/viscount/geofile/internal/number"
	"github.com/viscount-geo/viscount/geofile/internal/record"
)

// The usual names of columns, as keys, with the preferred first.
var (
	featureKeys = strings.Fields("id identifier ident pointid featureid objectid queryid fid gid uid uuid")
	moverKeys   = strings.Fields("individuallocalidentifier animalid individualid individual trackid trajectoryid " +
		"personid persid pedid pedestrianid agentid id deployid deploymentid detectedid taglocalidentifier tagid " +
		"transmitterid transmitter deviceid moverid subjectid fishid birdid objectid pid ptt mmsi animal track agent " +
		"person mover subject tag device identifier name")
	timeKeys = strings.Fields("t timestamp datetime datetimeutc timestamputc utcdatetime time timeutc utctime " +
		"detectiontimestamputc acquisitiontime fixtime gpstime gmttime timegmt seconds secs sec unixtime epoch when " +
		"utc gmt")
	frameKeys   = strings.Fields("frame fr frameid framenumber frameno framenr frameindex frames")
	dateKeys    = strings.Fields("date dateutc utcdate gmtdate dategmt fixdate gpsdate")
	headingKeys = strings.Fields("heading bearing azimuth direction course")
)

var pointStyle = number.Style{Mark: '.'}

// roles says which of a record's fields mean something, with -1 for a role that none has.
type roles struct {
	names                   []string
	id, heading, time, date int
	frames                  bool // the time column is called frame, or the like
	timeShift               int  // the power of ten that turns the time column into seconds
	visible, manual, marked int  // Movebank's marks on outliers
}

func (ro *roles) suit(fields []record.Field) bool {
	if len(fields) != len(ro.names) {
		return false
	}
	for i := range fields {
		if fields[i].Name != ro.names[i] {
			return false
		}
	}
	return true
}

// assignRoles finds the roles among the current record's fields.
func (r *Reader) assignRoles() error {
	names := r.roles.names[:0]
	for _, f := range r.rec.Fields {
		names = append(names, f.Name)
	}
	keys := record.Keys(names)
	var err error
	find := func(given, flag string, usual []string) int {
		if given == "" {
			return record.Usual(keys, usual)
		}
		i := record.Named(names, given)
		if i < 0 && r.position == 1 && len(names) > 0 && !(flag == "--id-column" && given == "id" && r.rec.ID != nil) {
			err = record.NoColumn(given, flag, names)
		}
		return i
	}
	ro := roles{names: names, heading: -1, time: -1, date: -1, visible: -1}
	switch {
	case r.tracks:
		ro.id = find(r.options.ID, "--id-column", moverKeys)
		ro.time = find(r.options.Time, "--time-column", slices.Concat(timeKeys, frameKeys, dateKeys))
	case len(r.rec.ID) > 0:
		ro.id = find(r.options.ID, "--id-column", featureKeys[:1])
	default:
		ro.id = find(r.options.ID, "--id-column", featureKeys)
	}
	if ro.time >= 0 {
		if frame := record.Usual(keys, frameKeys); frame >= 0 && r.options.FrameRate > 0 && r.options.Time == "" {
			ro.time = frame
		}
		if date := record.Usual(keys, dateKeys); date != ro.time {
			ro.date = date
		}
		ro.frames = slices.Contains(frameKeys, keys[ro.time])
		if _, unit := record.Key(names[ro.time]); unit == "ms" {
			ro.timeShift = -3
		}
	}
	if r.options.Headings {
		ro.heading = find(r.options.Heading, "--heading-column", headingKeys)
	}
	ro.manual = slices.Index(keys, "manuallymarkedoutlier")
	ro.marked = record.Usual(keys, []string{"algorithmmarkedoutlier", "importmarkedoutlier"})
	if ro.manual >= 0 || ro.marked >= 0 || slices.Contains(keys, "locationlong") {
		ro.visible = slices.Index(keys, "visible")
	}
	r.roles = ro
	r.filter.bind(names)
	return err
}

// outlier reports whether Movebank marks the current record as one. Its "visible" sums up the other marks.
func (r *Reader) outlier() bool {
	is := func(i int, word, digit string) bool {
		return i >= 0 && (bytes.EqualFold(r.field(i), []byte(word)) || string(r.field(i)) == digit)
	}
	if is(r.roles.visible, "false", "0") || is(r.roles.manual, "true", "1") {
		return true
	}
	return is(r.roles.marked, "true", "1") && !is(r.roles.visible, "true", "1")
}

// A filter picks records by the values of their fields.
type filter struct {
	conditions []condition
	matched    bool
	names      []string // of the first record's fields
}

type condition struct {
	name   string
	values []string
	field  int
	exists bool     // some record has the field
	seen   []string // its first few values
}

func newFilter(where []string) filter {
	var f filter
	for _, w := range where {
		name, value, _ := strings.Cut(w, "=")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		i := slices.IndexFunc(f.conditions, func(c condition) bool { return strings.EqualFold(c.name, name) })
		if i < 0 {
			i, f.conditions = len(f.conditions), append(f.conditions, condition{name: name})
		}
		f.conditions[i].values = append(f.conditions[i].values, value)
	}
	return f
}

func (f *filter) bind(names []string) {
	if f.names == nil {
		f.names = slices.Clone(names)
	}
	for i := range f.conditions {
		f.conditions[i].field = record.Named(names, f.conditions[i].name)
	}
}

func (f *filter) match(rec *record.Record) bool {
	all := true
	for i := range f.conditions {
		c := &f.conditions[i]
		var field record.Field
		if c.field >= 0 {
			field = rec.Fields[c.field]
		} else if field.Text = rec.ID; len(rec.ID) == 0 || !strings.EqualFold(c.name, "id") {
			all = false
			continue
		}
		if c.exists = true; !f.matched && len(c.seen) <= record.Listed && !slices.Contains(c.seen, string(field.Text)) {
			c.seen = append(c.seen, string(field.Text))
		}
		all = all && slices.ContainsFunc(c.values, func(value string) bool { return equals(field, value) })
	}
	f.matched = f.matched || all
	return all
}

// equals compares numbers by value, and all else as text.
func equals(f record.Field, value string) bool {
	if string(f.Text) == value {
		return true
	}
	if f.Kind != record.Number || !bytes.ContainsAny(f.Text, ".eE") && !strings.ContainsAny(value, ".eE") {
		return false
	}
	u, _ := number.Parse(f.Text)
	v, ok := number.Parse([]byte(value))
	return ok && u == v
}

// explain says why nothing matched.
func (f *filter) explain() error {
	var found []string
	for _, c := range f.conditions {
		switch {
		case !c.exists && len(f.names) == 0:
			return fmt.Errorf("--where names the field %q, but the file has no fields", c.name)
		case !c.exists:
			return fmt.Errorf("--where names the field %q, but the fields are %s", c.name, record.List(f.names))
		}
		found = append(found, fmt.Sprintf("the values of %s are %s", c.name, record.List(c.seen)))
	}
	return fmt.Errorf("no feature matches --where: %s", strings.Join(found, "; "))
}
