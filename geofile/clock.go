package geofile

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"
	"time"

	"github.com/viscount-geo/viscount/geofile/internal/stamp"
)

// A Clock relates the seconds of a [Fix] to the times in its file. Numbers stand for themselves, and frames are divided
// by their rate. Dates count from the file's earliest whole second, which keeps their fractions. The zero Clock is that
// of plain numbers.
type Clock struct {
	form   timeForm
	shift  int       // the power of ten that turned numbers into seconds
	origin time.Time // in the zone in which dates are written
	layout string    // of a date, up to its whole seconds
	zone   string    // the layout of its zone

	fewest, most int // digits in the file's fractions of a second
}

type timeForm uint8

const (
	numberForm timeForm = iota
	dateForm
	dayForm // a time of day, or hours, minutes and seconds elapsed
)

// Time is the moment that t stands for. It reports false unless the file has dates.
func (c Clock) Time(t float64) (time.Time, bool) {
	if c.form != dateForm {
		return time.Time{}, false
	}
	seconds, nanos := c.split(t)
	return time.Unix(c.origin.Unix()+seconds, nanos).In(c.origin.Location()), true
}

// Format writes t as the file writes its times: a number, a time of day, or ISO 8601 for any date. The last two are
// rounded to the microsecond, unless the file is finer.
func (c Clock) Format(t float64) string { return c.Value(t).String() }

// Value is [Clock.Format] for a [Writer], which leaves a number a number.
func (c Clock) Value(t float64) Value {
	if c.form == numberForm {
		if c.shift != 0 {
			t, _ = pointStyle.Parse(strconv.AppendFloat(nil, t, 'e', -1, 64), -c.shift)
		}
		return Real(t)
	}
	seconds, nanos := c.split(t)
	fraction := strconv.Itoa(1e9 + int(nanos))[1:]
	if fraction = fraction[:max(len(strings.TrimRight(fraction, "0")), c.fewest)]; fraction != "" {
		fraction = "." + fraction
	}
	if moment, ok := c.Time(t); ok {
		return Text(moment.Format(c.layout) + fraction + moment.Format(c.zone))
	}
	return Text(fmt.Sprintf("%02d:%02d:%02d%s", seconds/3600, seconds/60%60, seconds%60, fraction))
}

// Type is that of a column of the clock's values.
func (c Clock) Type() Type {
	if c.form == numberForm {
		return RealType
	}
	return TextType
}

// split rounds t to the digits that are written.
func (c Clock) split(t float64) (seconds, nanos int64) {
	unit := math.Pow10(max(c.most, 6))
	whole := math.Floor(t)
	nanos = int64(math.Round((t-whole)*unit) * (1e9 / unit))
	return int64(whole) + nanos/1e9, nanos % 1e9
}

// join is the float64 nearest to a number of seconds and nanoseconds, neither negative.
func join(seconds int64, nanos int) float64 {
	if nanos == 0 {
		return float64(seconds)
	}
	var buf [32]byte
	b := strconv.AppendInt(buf[:0], seconds, 10)
	point := len(b)
	b = strconv.AppendInt(b, int64(1e9+nanos), 10)
	b[point] = '.'
	t, _ := strconv.ParseFloat(string(b), 64)
	return t
}

// note learns from s how the file writes its times.
func (c *Clock) note(s stamp.Stamp, first bool) {
	if first {
		if c.fewest, c.layout = int(s.Digits), "2006-01-02T15:04:05"; s.Spaced {
			c.layout = time.DateTime
		}
	}
	c.fewest, c.most = min(c.fewest, int(s.Digits)), max(c.most, int(s.Digits))
}

// dates holds a file's dates until it is known how to read them.
type dates struct {
	stamps  []stamp.Stamp
	orders  stamp.Order // those that suit every date so far whose order is open
	example string      // the first such date
	place   Place
	dotted  bool
}

func (d *dates) add(s stamp.Stamp, text []byte, place Place, o Options) error {
	if len(d.stamps) > 0 && s.Zoned != d.stamps[0].Zoned && o.TimeZone == "" {
		return fmt.Errorf("some times have a zone and some have none, such as %.40q here: give --time-zone for those "+
			"without", text)
	}
	if d.stamps = append(d.stamps, s); !s.Open {
		return nil
	}
	if d.example == "" {
		d.example, d.place, d.dotted = string(text), place, s.Dotted
		if d.orders = stamp.Orders[strings.ToLower(o.DateOrder)]; d.orders == 0 {
			d.orders = s.Orders
		}
	}
	switch d.orders &= s.Orders; {
	case d.orders != 0:
		return nil
	case o.DateOrder != "":
		return fmt.Errorf("%.40q is not a date in the order %s (--date-order)", text, o.DateOrder)
	}
	return fmt.Errorf("%.40q has its day and month in another order than the dates before it", text)
}

// resolve gives each fix its time, and sets the clock. An error comes with its place.
func (d *dates) resolve(fixes []Fix, c *Clock, r *Reader) (Place, error) {
	if d.dotted && d.orders&stamp.DMY != 0 {
		d.orders = stamp.DMY
	}
	if bits.OnesCount8(uint8(d.orders)) > 1 {
		choices := "dmy or --date-order mdy"
		if d.orders&stamp.YMD != 0 {
			choices = "dmy, mdy or ymd"
		}
		return d.place, fmt.Errorf("no date shows which of the numbers in %q is the day and which the month: "+
			"give --date-order %s", d.example, choices)
	}
	zone, _ := r.options.zone() // it has been validated
	var repeated tally
	earliest, oneOffset := int64(math.MaxInt64), true
	for i, s := range d.stamps {
		t := s.Civil(d.orders).Unix() - int64(s.Offset)
		if !s.Zoned && zone != nil {
			readings := local(t, zone)
			if len(readings) == 0 {
				return fixes[i].Place, errors.New("the clocks of this --time-zone skip this time, as they go forward")
			} else if len(readings) > 1 {
				repeated.add(fixes[i].Place)
			}
			t = readings[0]
		}
		fixes[i].T, earliest = float64(t), min(earliest, t)
		oneOffset = oneOffset && s.Offset == d.stamps[0].Offset
	}
	for i, s := range d.stamps {
		fixes[i].T = join(int64(fixes[i].T)-earliest, int(s.Nanos))
	}
	const twice = "in the hour that --time-zone has twice, and the first was taken"
	r.file.Warnings = repeated.warn(r.file.Warnings, "time is "+twice, "times are "+twice)

	switch first := d.stamps[0]; {
	case !first.Zoned && zone != nil:
		c.zone = "Z07:00"
	case !first.Zoned:
		zone = time.UTC
	case first.Zulu || !oneOffset:
		zone, c.zone = time.UTC, "Z07:00"
	default:
		zone, c.zone = time.FixedZone("", int(first.Offset)), "-07:00"
	}
	c.origin = time.Unix(earliest, 0).In(zone)
	return Place{}, nil
}

// local lists the moments at which the clocks of a zone show what those of UTC show at civil, earliest first.
func local(civil int64, zone *time.Location) []int64 {
	const day = 24 * 60 * 60
	offset := func(t int64) int64 {
		_, seconds := time.Unix(t, 0).In(zone).Zone()
		return int64(seconds)
	}
	var moments []int64
	for _, near := range [...]int64{civil - day, civil + day} {
		if t := civil - offset(near); t+offset(t) == civil && (moments == nil || moments[0] != t) {
			moments = append(moments, t)
		}
	}
	return moments
}
