package crs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// methodNames are the spellings of methods in well-known text, with the one to write first.
var methodNames = map[string][]string{
	transverseMercator: {"Transverse_Mercator", "Gauss_Kruger"},
	webMercator:        {"Popular_Visualisation_Pseudo_Mercator", "Mercator_Auxiliary_Sphere"},
	"merc":             {"Mercator_1SP", "Mercator", "Mercator_2SP", "Mercator_variant_A", "Mercator_variant_B"},
	"aea":              {"Albers_Conic_Equal_Area", "Albers", "Albers_Equal_Area"},
	"laea":             {"Lambert_Azimuthal_Equal_Area"},
	"sterea":           {"Oblique_Stereographic", "Double_Stereographic"},
	"lcc": {"Lambert_Conformal_Conic_2SP", "Lambert_Conformal_Conic", "Lambert_Conformal_Conic_1SP",
		"Lambert_Conic_Conformal_2SP", "Lambert_Conic_Conformal_1SP"},
	"polar": {"Polar_Stereographic", "Polar_Stereographic_variant_A"},
}

// parameterNames are the same for parameters.
var parameterNames = map[string][]string{
	"lat_0": {"latitude_of_origin", "latitude_of_center", "latitude_of_natural_origin", "latitude_of_false_origin",
		"latitude_of_projection_centre"},
	"lon_0": {"central_meridian", "longitude_of_center", "longitude_of_natural_origin", "longitude_of_false_origin",
		"longitude_of_origin", "longitude_of_projection_centre"},
	"k_0":   {"scale_factor", "scale_factor_at_natural_origin"},
	"x_0":   {"false_easting", "easting_at_false_origin"},
	"y_0":   {"false_northing", "northing_at_false_origin"},
	"lat_1": {"standard_parallel_1", "latitude_of_1st_standard_parallel"},
	"lat_2": {"standard_parallel_2", "latitude_of_2nd_standard_parallel"},
}

func usualName(spellings map[string][]string, name string) string {
	name = squash(name)
	for usual, list := range spellings {
		if slices.ContainsFunc(list, func(s string) bool { return squash(s) == name }) {
			return usual
		}
	}
	return name
}

var (
	geographicWords = []string{
		"GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS",
	}
	projectedWords = []string{"PROJCS", "PROJCRS", "PROJECTEDCRS"}
	unitWords      = []string{"UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"}
)

// A wktReader keeps the first error met in reading numbers.
type wktReader struct{ err error }

// number is the element's value at i, or otherwise if the element is absent.
func (r *wktReader) number(e *element, i int, otherwise float64) float64 {
	if e == nil {
		return otherwise
	}
	v, err := parseNumber(e.value(i))
	if err != nil && r.err == nil {
		r.err = fmt.Errorf("%s: %w", e.keyword, err)
	}
	return v
}

// unit is the unit of an element or of its axes, in metres or radians.
func (r *wktReader) unit(e *element, otherwise float64) float64 {
	return r.number(cmp.Or(e.child(unitWords...), e.child("AXIS").child(unitWords...)), 1, otherwise)
}

// angleUnit is unit in degrees, with a degree written to few digits taken as a degree.
func (r *wktReader) angleUnit(e *element, otherwise float64) float64 {
	if unit := r.unit(e, otherwise*degree) / degree; unit < 0.9999 || unit > 1.0001 {
		return unit
	}
	return 1
}

func parseWKT(text string) (System, error) {
	open := strings.IndexAny(text, "[(")
	root, _, err := readElement(text[:open], text[open:], 0) // A .prj file may go on with a vertical system.
	if err != nil {
		return System{}, err
	}
	var r wktReader
	s := r.system(root)
	return s, r.err
}

func (r *wktReader) system(e *element) System {
	switch e.keyword {
	case "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS":
		return System{}
	case "COMPD_CS", "COMPOUNDCRS", "SOURCECRS":
		if len(e.children) > 0 {
			return r.system(e.children[0])
		}
	case "BOUNDCRS":
		if source := e.child("SOURCECRS"); source != nil {
			return r.system(source)
		}
	}
	s := System{name: e.value(0), parameters: map[string]float64{}}
	if squash(s.name) == "undefinedgeographicsrs" {
		return System{}
	}
	if id := e.child("AUTHORITY", "ID"); codePattern.MatchString(id.value(0) + ":" + id.value(1)) {
		s.code = lookUp(id.value(0), id.value(1)).code
	}
	switch {
	case slices.Contains(geographicWords, e.keyword) && squash(e.child("CS").value(0)) != "cartesian":
		s.method, s.datum, s.unit = longLat, r.datum(e), r.angleUnit(e, 1)
	case slices.Contains(projectedWords, e.keyword):
		r.projection(&s, e)
	default:
		r.err = fmt.Errorf("%.30s is not a geographic or a projected system", e.keyword)
	}
	// Version 1 has no name for Web Mercator's method, and writes it as Mercator with a code or a PROJ string.
	if extension := e.child("EXTENSION").value(1); s.method == "merc" {
		if p, err := parseProj(extension); err == nil && p.method == webMercator {
			s.method, s.datum, s.parameters = p.method, p.datum, p.parameters
		} else if s.code == "EPSG:3857" || strings.Contains(squash(s.name), "pseudomercator") {
			s = lookUp("EPSG", "3857")
		}
	} else if s.method == "customproj4" {
		s, r.err = parseProj(extension)
	}
	if squash(s.name) == "unknown" {
		s.name = ""
	}
	r.err = cmp.Or(r.err, s.normalise())
	return s
}

func (r *wktReader) datum(geographic *element) datum {
	e := geographic.child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF")
	d, _ := namedDatum(e.value(0))
	shape := e.child("SPHEROID", "ELLIPSOID")
	d.ellipsoid = ellipsoid{a: r.number(shape, 1, 0) * r.unit(shape, 1)}
	if inverse := r.number(shape, 2, 0); inverse != 0 {
		d.ellipsoid.f = 1 / inverse
	}
	if shift := e.child("TOWGS84"); shift != nil && r.err == nil {
		d.toWGS84, r.err = parseHelmert(shift.values)
	}
	meridian := geographic.child("PRIMEM", "PRIMEMERIDIAN")
	d.meridian = r.number(meridian, 1, 0) * r.angleUnit(meridian, 1)
	return d
}

func (r *wktReader) projection(s *System, e *element) {
	base, conversion := e.child(geographicWords...), cmp.Or(e.child("CONVERSION"), e)
	s.datum, s.unit = r.datum(base), r.unit(e, 1)
	if s.method = usualName(methodNames, conversion.child("PROJECTION", "METHOD").value(0)); s.method == "" {
		r.err = cmp.Or(r.err, fmt.Errorf("it names no projection"))
	}
	for _, p := range conversion.all("PARAMETER") {
		name, v := usualName(parameterNames, p.value(0)), r.number(p, 1, 0)
		switch {
		case name == "x_0" || name == "y_0":
			v *= r.unit(p, s.unit)
		case strings.HasPrefix(name, "lat_") || name == "lon_0":
			v *= r.angleUnit(p, r.angleUnit(base, 1))
		}
		s.parameters[name] = v
	}
	for _, axis := range e.all("AXIS") {
		if way := squash(axis.value(1)); s.method == transverseMercator && (way == "west" || way == "south") {
			s.parameters["axis="+way] = 1
		}
	}
}
