package cli

import (
	"cmp"
	"context"
	"fmt"
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/viscount-geo/viscount/internal/draw"
	"github.com/viscount-geo/viscount/internal/explorer"
)

const (
	loopback    = "127.0.0.1"
	defaultPort = "8765"
	// exploredQueries is about as many as a drag makes before a setting changes, for which auto plans.
	exploredQueries = 1000
	maxPresets      = 1000
)

func serveCommand(c *console) *cobra.Command {
	var address string
	cmd := c.command(&cobra.Command{
		Use:   "serve [--scene FILE] [--objects FILE] [--queries FILE] [--tracks FILE]",
		Short: "Explore a scene in the browser",
		Long: `Serve a page in which to drag a point or draw a path, and see its region and its count follow, and to
play tracks. Prints the address to open, and runs until it is interrupted. With no files it shows a
synthetic lake. The queries, the method and the range are those to start from.`,
		Example: `  viscount serve
  viscount serve --scene lake.shp --objects fish.csv --range 500
  viscount serve --scene floor.wkt --tracks people.csv --listen 9000`,
	}, takesScene|takesObjects|takesQueries|takesTracks|takesMethod|takesRange|takesThreads,
		func(ctx context.Context, j *job) error { return runServe(ctx, j, address) })
	cmd.Flags().StringVar(&address, "listen", "",
		"listen on `[HOST:]PORT`, where port 0 is any that is free (default "+loopback+":"+defaultPort+", or a free port)")
	return cmd
}

func runServe(ctx context.Context, j *job, address string) error {
	host, l, err := listen(address) // first, so that a fault shows before a long read
	if err != nil {
		return err
	}
	defer l.Close()
	server, err := j.newExplorer(ctx)
	if err != nil {
		return err
	}
	j.stopProgress()

	bound, shown := l.Addr().(*net.TCPAddr), host
	if !bound.IP.IsLoopback() {
		j.warnf("the explorer has no password: whoever can reach %s can see the data", bound)
	}
	if bound.IP.IsUnspecified() {
		shown = loopback
	}
	j.printf("Open this address in a browser, and press Ctrl-C to stop:")
	if _, err := fmt.Fprintf(j.console, "http://%s/\n", net.JoinHostPort(shown, strconv.Itoa(bound.Port))); err != nil {
		return err
	}
	return server.Serve(ctx, l, host, j.stderr)
}

// listen opens the address of --listen. Without a host it is the loopback address, and not every address.
func listen(address string) (host string, l net.Listener, err error) {
	port := cmp.Or(address, defaultPort)
	if strings.Contains(address, ":") {
		host, port, _ = net.SplitHostPort(address)
	}
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return "", nil, usagef("--listen is %q; use a port, or a host and a port such as localhost:9000", address)
	}
	host = cmp.Or(host, loopback)
	if l, err = net.Listen("tcp", net.JoinHostPort(host, port)); err != nil && address == "" {
		return listen("0")
	} else if err != nil {
		return "", nil, fmt.Errorf("%w; --listen takes another address", err)
	}
	return host, l, nil
}

// newExplorer loads the files or, if there are none, the demo.
func (j *job) newExplorer(ctx context.Context) (*explorer.Server, error) {
	load := j.loadExplored
	if !slices.ContainsFunc(j.inputs(), (*input).given) {
		load = j.demoExplored
	}
	e, err := load(ctx)
	if err != nil {
		return nil, err
	}
	w := explorer.World{
		Title: e.title, Scene: e.Scene, Unit: e.unit, FromFile: e.frame.plane.Shape, ToFile: e.frame.toScene,
		Objects: e.objects.shapes, ObjectID: e.objects.id, Queries: e.presets(), Options: e.options(exploredQueries, nil),
	}
	if c := e.movers; c != nil {
		w.Tracks = &explorer.Tracks{IDs: c.ids, Tracks: c.tracks, Options: j.trackOptions(), Clock: c.clock, Sightings: c.sightings}
	}
	j.progress("indexing "+counted(len(w.Objects), "object"), 0)
	server, err := explorer.New(ctx, w)
	return server, e.objects.explain(0, err)
}

// explored is a world with all its files read. The layers are empty, and the movers nil, if they have no file.
type explored struct {
	*world
	title            string
	unit             draw.Unit
	objects, queries *layer
	movers           *cast
}

func (j *job) loadExplored(ctx context.Context) (e explored, err error) {
	j.rangeLater = true
	w, err := j.load(ctx)
	if err != nil {
		return e, err
	}
	e = explored{world: w, title: filepath.Base(j.scene.name()), unit: w.frame.unit(), objects: &layer{}, queries: &layer{}}
	if e.queryFile != nil {
		e.queries, err = e.readAll(ctx, e.queryFile)
	}
	if err == nil && e.objectFile != nil {
		e.objects, err = e.readAll(ctx, e.objectFile)
	}
	if err == nil && e.trackFile != nil {
		e.movers, err = e.follow(ctx)
	}
	return e, err
}

// presets are the queries that the page offers.
func (e explored) presets() (presets []explorer.Query) {
	var left tally
	for i, s := range e.queries.shapes {
		if vertices, ok := explorer.Vertices(s); ok && len(presets) < maxPresets {
			presets = append(presets, explorer.Query{ID: e.queries.id(i), Vertices: vertices})
		} else if s != nil {
			left.add(e.queries.id(i))
		}
	}
	if left.n > 0 {
		e.warnf("%s: left out %s (%v): the explorer offers the first %s that are points, or paths of up to %d vertices",
			e.queries.file, counted(left.n, "query"), left, grouped(maxPresets), explorer.MaxVertices)
	}
	return presets
}
