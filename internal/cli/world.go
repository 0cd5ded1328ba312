package cli

import (
	"context"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile"
)

// A world is a job's scene with its other files, ready to be read in one frame of coordinates.
type world struct {
	*job
	*viscount.Scene
	frame frame
	parts []viscount.Polygon // what the scene was made from, in the frame; they may overlap

	// Each is nil if its flag was not given.
	objectFile, queryFile *source
	trackFile             *trackFile
}

// A trackFile is the fixes of --tracks as they were read. Pass each to world.judge with convert, and then to strays.
type trackFile struct {
	*geofile.Tracks
	convert conversion
	strays  *strays
}

// load builds the scene and opens the other files. The scene is required, and so are the inputs listed.
func (j *job) load(ctx context.Context, required ...*input) (w *world, err error) {
	if err := j.require(append([]*input{&j.scene}, required...)...); err != nil {
		return nil, err
	}
	j.progress("reading the scene", 0)
	w = &world{job: j}
	scene, err := j.readPolygons(ctx, &j.scene)
	if err != nil {
		return nil, err
	}
	obstacles, err := j.readPolygons(ctx, &j.obstacles)
	if err != nil {
		return nil, err
	}
	if w.objectFile, err = j.open(&j.objects, "object"); err != nil {
		return nil, err
	}
	if w.queryFile, err = j.open(&j.queries, "query"); err != nil {
		return nil, err
	}
	if err := j.judgeColumns(w.objectFile, w.queryFile); err != nil {
		return nil, err
	}
	if w.trackFile, err = j.readTracks(); err != nil {
		return nil, err
	}
	if w.frame, err = j.newFrame(scene.parts); err != nil {
		return nil, err
	}
	for _, s := range []*source{w.objectFile, w.queryFile} {
		if s != nil {
			if s.convert, err = w.conversion(s.in); err != nil {
				return nil, err
			}
			s.strays = w.newStrays(s.in, s.noun, s.convert)
		}
	}
	if t := w.trackFile; t != nil {
		if t.convert, err = w.conversion(&j.tracks); err != nil {
			return nil, err
		}
		t.strays = w.newStrays(&j.tracks, "fix", t.convert)
	}
	j.progress("triangulating", 0)
	return w, w.buildScene(ctx, scene, obstacles)
}

// newWorld is a world of the given polygons alone, with no files.
func (j *job) newWorld(ctx context.Context, parts ...viscount.Polygon) (*world, error) {
	w := &world{job: j, frame: frame{bounds: extentOf(parts)}}
	return w, w.triangulate(ctx, parts)
}

func (j *job) readTracks() (t *trackFile, err error) {
	in := &j.tracks
	if !in.given() {
		return nil, nil
	}
	j.progress("reading tracks", 0)
	t = &trackFile{}
	if in.path == "-" {
		t.Tracks, err = geofile.ReadTracksFrom(j.pipedInput(in), in.name(), j.readOptions(in))
	} else {
		t.Tracks, err = geofile.ReadTracks(in.path, j.readOptions(in))
	}
	if err != nil {
		return nil, in.advise(err)
	}
	j.warnAll(t.Warnings)
	return t, j.findSystem(in, t.CRS, t.Assumed)
}

// conversion takes the shapes of a file into the frame.
func (w *world) conversion(in *input) (conversion, error) {
	c, err := w.toScene(in)
	return c.then(w.frame.plane.Transform), err
}

// sceneCRS is the system of output that frame.toScene has converted, for a geofile.Table.
func (w *world) sceneCRS() string { return w.frame.system.Definition() }

// queryCRS is the system of output that repeats the queries as they were given.
func (w *world) queryCRS() string {
	if in := w.lookers(); !in.system.IsZero() {
		return in.system.Definition()
	}
	return w.sceneCRS()
}
