package cli

import (
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
	"github.com/viscount-geo/viscount/geofile/crs"
)

// A takes is the groups of shared flags that a command has.
type takes uint

const (
	takesScene   takes = 1 << iota // --scene, and all that says how files are read
	takesObjects                   // --objects
	takesQueries                   // --queries
	takesTracks                    // --tracks, and all that says how times are read
	takesMethod                    // --method and --memory
	takesThreads                   // --threads
	takesStats                     // --stats
	takesTable                     // -o, for rows
	takesPicture                   // -o, for a picture
	takesRaster                    // -o, for a GeoTIFF
	takesRange                     // --range
	takesFOV                       // --fov
	takesAny                       // --any
	takesShare                     // --share

	takesCounting = takesScene | takesObjects | takesQueries | takesMethod | takesThreads | takesStats | takesTable |
		takesRange | takesFOV
)

// extensions lists what -o can write, and is empty if there is no such flag.
func (t takes) extensions() string {
	var all []string
	if t&takesPicture != 0 {
		all = append(all, ".png", ".svg")
	}
	if t&takesRaster != 0 {
		all = append(all, ".tif")
	}
	if t&takesTable != 0 {
		all = append(all, ".csv", ".tsv", ".geojson", ".geojsonl", ".gpkg")
	}
	if all == nil {
		return ""
	}
	return strings.Join(all[:len(all)-1], ", ") + " or " + all[len(all)-1]
}

// The values of --outside.
const (
	outsideSkip  = "skip"
	outsideSnap  = "snap"
	outsideError = "error"
)

// An input is the flags of one input file and, once it is open, its coordinate system.
type input struct {
	role  string // the name of its flag
	path  string
	layer string
	where []string
	crs   string

	system  crs.System // zero if unknown
	assumed bool       // the file only implies its system
}

func (in *input) given() bool { return in.path != "" }

// name is what messages call the file.
func (in *input) name() string {
	if in.path == "-" {
		return "standard input"
	}
	return in.path
}

// settings holds the values of the shared flags.
type settings struct {
	scene, obstacles, objects, queries, tracks input

	reading  geofile.Options
	crs      string
	geodesic bool
	repair   bool
	outside  string
	method   string
	memory   byteSize
	threads  int
	reach    positive // --range, which is a length in the frame
	fov      positive
	maxGap   duration
	share    bool
	any      bool
	output   string
	stats    string
}

func defaultSettings() settings {
	return settings{
		scene: input{role: "scene"}, obstacles: input{role: "obstacles"},
		objects: input{role: "objects"}, queries: input{role: "queries"}, tracks: input{role: "tracks"},
		outside: outsideSkip, method: string(viscount.Auto), memory: 2 << 30, threads: runtime.GOMAXPROCS(0),
	}
}

func (s *settings) inputs() []*input {
	return []*input{&s.scene, &s.obstacles, &s.objects, &s.queries, &s.tracks}
}

// bind gives cmd the flags that it takes.
func (s *settings) bind(cmd *cobra.Command, t takes) {
	cmd.Flags().SortFlags = false
	s.bindMain(cmd.Flags(), t)
	if t&takesScene != 0 {
		addSection(cmd, "Scene", s.bindScene)
		addSection(cmd, "Coordinate systems", s.bindSystems)
		addSection(cmd, "Reading files", func(f *pflag.FlagSet) { s.bindReading(f, t) })
		for _, in := range s.inputs() {
			if cmd.Flags().Lookup(in.role) != nil {
				addSection(cmd, perFileSection, in.bindOverrides)
			}
		}
	}
}

func (s *settings) bindMain(f *pflag.FlagSet, t takes) {
	if t&takesScene != 0 {
		f.StringVar(&s.scene.path, "scene", "", "`FILE` of polygons: the free space")
	}
	if t&takesObjects != 0 {
		f.StringVar(&s.objects.path, "objects", "", "`FILE` of shapes to count")
	}
	if t&takesQueries != 0 {
		f.StringVar(&s.queries.path, "queries", "", "`FILE` of shapes that look")
	}
	if t&takesTracks != 0 {
		f.StringVar(&s.tracks.path, "tracks", "", "`FILE` of fixes: id, time and place")
		f.Var(&s.maxGap, "max-gap", "a mover is absent between fixes more than `TIME` apart: seconds, or 30m, 6h, 2d")
	}
	if extensions := t.extensions(); extensions != "" {
		f.StringVarP(&s.output, "output", "o", "", "write to `FILE`: "+extensions)
	}
	if t&takesAny != 0 {
		f.BoolVar(&s.any, "any", false, "stop at the first object seen, so that each count is 0 or 1")
	}
	if t&takesShare != 0 {
		f.BoolVar(&s.share, "share", false, "add the fraction of each shape's length or area that is seen")
	}
	if t&takesRange != 0 {
		f.Var(&s.reach, "range", "see no farther than `R`: metres on longitude and latitude, otherwise the scene's units")
	}
	if t&takesFOV != 0 {
		f.Var(&s.fov, "fov", "see only within an angle of `DEGREES`, centred on the heading")
	}
	if t&(takesObjects|takesQueries|takesTracks) != 0 {
		f.Var(oneOf(&s.outside, outsideSkip, outsideSnap, outsideError), "outside",
			"`WHAT` becomes of shapes that leave the scene: skip, snap or error")
	}
	if t&takesMethod != 0 {
		f.Var(oneOf(&s.method, string(viscount.Auto), string(viscount.Walk), string(viscount.Arrangement),
			string(viscount.Cones), string(viscount.SQDS)), "method", "`NAME`: auto, walk, arrangement, cones or sqds")
		f.Var(&s.memory, "memory", "cap on what the method stores beyond the mesh and the walk's index")
	}
	if t&takesThreads != 0 {
		f.IntVar(&s.threads, "threads", s.threads, "use `N` threads")
		f.Lookup("threads").DefValue = "all cores"
	}
	if t&takesStats != 0 {
		f.StringVar(&s.stats, "stats", "", "write the method used, times and index size to `FILE`, as JSON")
	}
}

func (s *settings) bindScene(f *pflag.FlagSet) {
	f.StringArrayVar(&s.scene.where, "where", nil, "keep only the scene's features with `FIELD=VALUE`; may be repeated")
	f.StringVar(&s.obstacles.path, "obstacles", "", "`FILE` of polygons to take out of the scene")
	f.BoolVar(&s.repair, "repair", false, "mend rings that cross, and say what changed")
}

func (s *settings) bindSystems(f *pflag.FlagSet) {
	f.StringVar(&s.crs, "crs", "", "the `CRS` of files that state none: EPSG:N, a .prj file, or none for a plain plane")
	f.BoolVar(&s.geodesic, "geodesic", false, "make sightlines and walls great circles")
}

func (s *settings) bindReading(f *pflag.FlagSet, t takes) {
	r := &s.reading
	f.StringVar(&r.Layer, "layer", "", "`NAME` of the layer to read, in files that have layers")
	f.StringVar(&r.ID, "id-column", "", "`NAME` of the column or property with ids")
	f.StringVar(&r.X, "x-column", "", "`NAME` of the column with x or longitude")
	f.StringVar(&r.Y, "y-column", "", "`NAME` of the column with y or latitude")
	f.StringVar(&r.Geometry, "wkt-column", "", "`NAME` of the column with shapes as WKT")
	if t&takesFOV != 0 && t&takesQueries != 0 {
		f.StringVar(&r.Heading, "heading-column", "", "`NAME` of the column with headings, for --fov")
	}
	f.Var(oneOf(&r.Coordinates, "xy", "lonlat"), "coordinates", "which columns to read from a table that has both")
	f.Var(oneOf(&r.Unit, "m", "cm", "mm"), "unit", "the unit of a table's x and y, which are converted to metres")
	f.Var(oneOf(&r.Decimal, "point", "comma"), "decimal", "the decimal mark in tables")
	f.StringVar(&r.Encoding, "encoding", "", "`NAME` of the text encoding, such as utf-16 or windows-1252")
	if t&takesTracks != 0 {
		f.StringVar(&r.Time, "time-column", "", "`NAME` of the column with times")
		f.Var(oneOf(&r.DateOrder, "dmy", "mdy", "ymd"), "date-order", "the order of day, month and year")
		f.StringVar(&r.TimeZone, "time-zone", "", "the `ZONE` of times that state none, such as Europe/Oslo or +01:00")
		f.Var((*positive)(&r.FrameRate), "frame-rate", "frames a second, where time is a frame number")
	}
}

// bindOverrides adds the flags that apply to this file alone.
func (in *input) bindOverrides(f *pflag.FlagSet) {
	f.StringVar(&in.layer, in.role+"-layer", "", "`NAME` of the layer to read from --"+in.role)
	f.StringVar(&in.crs, in.role+"-crs", "", "the `CRS` of --"+in.role+", whatever the file states")
	if in.role != "scene" {
		f.StringArrayVar(&in.where, in.role+"-where", nil, "keep only the "+in.role+" with `FIELD=VALUE`")
	}
}
