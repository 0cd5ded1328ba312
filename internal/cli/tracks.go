package cli

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount/geofile"
)

func tracksCommand(c *console) *cobra.Command {
	var summary string
	cmd := c.command(&cobra.Command{
		Use:   "tracks --scene FILE --tracks FILE",
		Short: "Find when movers see each other",
		Long: `Find when movers see each other. The tracks are fixes, id,t,x,y, in any order; a mover goes straight
at constant speed from each to the next. Prints a,b,start,end: a row for each maximal closed interval
in which two movers see each other at the same moment. With --fov a mover faces the way that it goes,
and a row says that a sees b.`,
		Example: `  viscount tracks --scene lake.shp --tracks fish.csv --max-gap 30m --range 20
  viscount tracks --scene floor.wkt --tracks people.csv --fov 120 --summary pair`,
	}, takesScene|takesTracks|takesRange|takesFOV|takesThreads|takesStats|takesTable,
		func(ctx context.Context, j *job) error { return runTracks(ctx, j, summary) })
	cmd.Flags().Var(oneOf(&summary, "pair", "mover"), "summary",
		"print totals for each `WHAT`: pair, or mover for how many others each ever sees")
	return cmd
}

func runTracks(ctx context.Context, j *job, summary string) error {
	w, err := j.load(ctx, &j.tracks)
	if err != nil {
		return err
	}
	table, write := geofile.Table{Name: "sightings", CRS: w.sceneCRS()}, (*cast).writeSightings
	pair := []geofile.Column{{Name: "a", Type: geofile.TextType}, {Name: "b", Type: geofile.TextType}}
	switch summary {
	case "pair":
		table.Name, write = "pairs", (*cast).writeEncounters
		table.Columns = append(pair, geofile.Column{Name: "seconds_in_sight", Type: geofile.RealType},
			geofile.Column{Name: "seconds_together", Type: geofile.RealType},
			geofile.Column{Name: "bouts", Type: geofile.IntType})
	case "mover":
		table.Name, table.Columns, write = "movers", countColumns, (*cast).writeCounts
	default:
		times := w.trackFile.Clock.Type()
		table.Columns = append(pair, geofile.Column{Name: "start", Type: times}, geofile.Column{Name: "end", Type: times})
	}
	out, err := j.table(ctx, table)
	if err != nil {
		return err
	}
	c, err := w.follow(ctx)
	if err != nil {
		return err
	}
	if err := write(c, ctx, out); err != nil {
		return err
	}
	return out.Close()
}

func (c *cast) id(mover int) geofile.Value { return geofile.Text(c.ids[mover]) }

func (c *cast) writeSightings(ctx context.Context, out *geofile.Writer) error {
	for s := range c.sightings.All() {
		err := out.Write(nil, nil, c.id(s.A), c.id(s.B), c.clock.Value(s.Start), c.clock.Value(s.End))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func (c *cast) writeEncounters(ctx context.Context, out *geofile.Writer) error {
	encounters, err := c.sightings.Encounters(ctx)
	if err != nil {
		return err
	}
	for _, e := range encounters {
		err := out.Write(nil, nil, c.id(e.A), c.id(e.B), total(e.InSight), total(e.Together), geofile.Int(int64(e.Bouts)))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// total is a sum of lengths of time, without the last digits, which its rounding has disturbed.
func total(seconds float64) geofile.Value {
	seconds, _ = strconv.ParseFloat(strconv.FormatFloat(seconds, 'g', 12, 64), 64)
	return geofile.Real(seconds)
}

func (c *cast) writeCounts(_ context.Context, out *geofile.Writer) error {
	for mover, n := range c.sightings.Counts() {
		if err := out.Write(nil, nil, c.id(mover), geofile.Int(int64(n))); err != nil {
			return err
		}
	}
	return nil
}

// A duration is the value of a flag that takes a length of time, in seconds. It is 0 if the flag is not given.
type duration float64

var secondsIn = map[string]float64{"": 1, "s": 1, "m": 60, "min": 60, "h": 60 * 60, "d": 24 * 60 * 60}

func (d *duration) String() string { return (*positive)(d).String() }
func (d *duration) Type() string   { return "TIME" }

func (d *duration) Set(s string) error {
	number := strings.TrimRight(s, "sminhd")
	var v positive
	unit := secondsIn[s[len(number):]]
	if v.Set(number) != nil || unit == 0 {
		return errors.New("use a number of seconds above 0, or a time such as 30m, 6h or 2d")
	}
	*d = duration(float64(v) * unit)
	return nil
}
