package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/viscount-geo/viscount/geofile"
)

// maxThreads bounds the goroutines of a stage, whatever --threads asks for.
const maxThreads = 1024

// A job is one run of a command.
type job struct {
	*console
	settings
	flags    *pflag.FlagSet
	format   geofile.Format // of the rows
	figures  figures
	whyWalk  string // see useWalk
	cleanups []func()

	rangeLater bool // a range may be set once the job is under way, so the frame needs true lengths
}

// command gives cmd the shared flags that it takes, and makes it call run once they have been checked. After a run
// that succeeds, it writes --stats.
func (c *console) command(cmd *cobra.Command, t takes, run func(context.Context, *job) error) *cobra.Command {
	j := &job{console: c, settings: defaultSettings(), flags: cmd.Flags(), format: geofile.CSV}
	j.bind(cmd, t)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) > 0 {
			return fmt.Errorf("unexpected argument %q; each file follows a flag of its own, as in --scene FILE", args[0])
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		c.started = true
		if err := j.checkFlags(t); err != nil {
			return usageError{err}
		}
		if err := j.checkLimits(); err != nil {
			return err
		}
		if err := j.checkTargets(); err != nil {
			return err
		}
		if j.threads < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(j.threads)
		}
		defer func() {
			for _, cleanup := range j.cleanups {
				cleanup()
			}
		}()
		if err := run(cmd.Context(), j); err != nil {
			return err
		}
		return j.writeStats()
	}
	return cmd
}

// atEnd has f called when the command returns.
func (j *job) atEnd(f func()) { j.cleanups = append(j.cleanups, f) }

// require is a usage error unless all these files were named.
func (j *job) require(inputs ...*input) error {
	var missing []string
	for _, in := range inputs {
		if !in.given() {
			missing = append(missing, "--"+in.role+" FILE")
		}
	}
	if missing != nil {
		return usagef("missing %s", strings.Join(missing, " and "))
	}
	return nil
}

func (j *job) checkFlags(t takes) error {
	if j.threads < 1 {
		return fmt.Errorf("--threads is %d; use 1 or more", j.threads)
	}
	j.threads = min(j.threads, maxThreads)
	if j.fov > 360 {
		return fmt.Errorf("--fov is %v; use at most 360 degrees", j.fov)
	}
	if j.output == "-" {
		j.output = ""
	}
	if err := j.checkOutput(t); err != nil {
		return err
	}
	var piped *input
	for _, in := range j.inputs() {
		switch {
		case in.path == "-" && piped != nil:
			return fmt.Errorf("--%s and --%s cannot both read standard input", piped.role, in.role)
		case in.path == "-":
			piped = in
		case !in.given() && j.flags.Changed(in.role):
			return fmt.Errorf("--%s has an empty file name", in.role)
		case strings.HasPrefix(in.path, "--"):
			return fmt.Errorf("--%s needs a file before %s", in.role, in.path)
		}
		for _, suffix := range []string{"-layer", "-where", "-crs"} {
			if !in.given() && j.flags.Changed(in.role+suffix) {
				return fmt.Errorf("--%s%s needs --%[1]s", in.role, suffix)
			}
		}
		if err := j.readOptions(in).Validate(); err != nil {
			return err
		}
		if _, err := parseSystem(in.crs); err != nil {
			return fmt.Errorf("--%s-crs: %w", in.role, err)
		}
	}
	if _, err := parseSystem(j.crs); err != nil {
		return fmt.Errorf("--crs: %w", err)
	}
	return nil
}

// checkOutput refuses an extension that the command cannot write, and finds the format of rows.
func (j *job) checkOutput(t takes) (err error) {
	if j.output == "" || t&takesPicture != 0 && isPicture(j.output) || t&takesRaster != 0 && isGeoTIFF(j.output) {
		return nil
	}
	j.format, err = geofile.FormatOf(j.output)
	if t&takesPicture != 0 && (err != nil || t&takesTable == 0) {
		return fmt.Errorf("-o %s: use %s", j.output, t.extensions())
	} else if err != nil {
		return fmt.Errorf("-o %s: %w", j.output, err)
	}
	return nil
}

// checkTargets refuses, before any long work, files to write that cannot be written or that the job also reads.
func (j *job) checkTargets() error {
	if j.output != "" && j.stats != "" && filepath.Clean(j.output) == filepath.Clean(j.stats) {
		return usagef("-o and --stats both name %s", j.output)
	}
	for _, path := range []string{j.output, j.stats} {
		if path == "" {
			continue
		}
		if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
			return fmt.Errorf("%s: cannot be written: there is no directory %s", path, filepath.Dir(path))
		}
		target, err := os.Stat(path)
		if err != nil {
			continue
		}
		if target.IsDir() {
			return fmt.Errorf("%s: cannot be written: it is a directory", path)
		}
		for _, in := range j.inputs() {
			if info, err := os.Stat(in.path); err == nil && info.Mode().IsRegular() && os.SameFile(info, target) {
				return usagef("writing %s would replace the file given to --%s", path, in.role)
			}
		}
	}
	return nil
}

// readOptions says how to read one input.
func (j *job) readOptions(in *input) geofile.Options {
	o := j.reading
	o.Where = in.where
	if in.layer != "" {
		o.Layer = in.layer
	}
	if in == &j.scene || in == &j.obstacles { // polygons have no use for the columns of points
		o.ID, o.X, o.Y, o.Time, o.Heading, o.Unit = "", "", "", "", "", ""
	}
	if o.Coordinates == "" && j.scene.system.Geographic() {
		o.Coordinates = "lonlat"
	}
	if in == j.lookers() {
		o.Attributes = j.format.KeepsFeatures()
		o.Headings = j.fov > 0 && (j.queries.given() || !j.tracks.given()) // otherwise --fov is for the movers
	} else {
		o.Heading = ""
	}
	return o
}

// lookers is the file that holds the queries.
func (j *job) lookers() *input {
	if j.queries.given() {
		return &j.queries
	}
	return &j.objects
}

// table opens the results: -o, or CSV on standard output. Unless the writer is closed, no file appears.
func (j *job) table(ctx context.Context, t geofile.Table) (out *geofile.Writer, err error) {
	if j.output == "" {
		out, err = geofile.NewWriter(j.console, j.format, t)
	} else {
		out, err = geofile.Create(ctx, j.output, t)
	}
	if err == nil {
		j.atEnd(out.Abort)
	}
	return out, err
}
