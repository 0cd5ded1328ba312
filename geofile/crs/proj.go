package crs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

var projUnits = map[string]float64{"m": 1, "km": 1000, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "us-ft": 1200.0 / 3937}

var projMethods = map[string]string{
	"latlong": longLat, "lonlat": longLat, "latlon": longLat, "etmerc": transverseMercator,
}

// projArguments are those of a PROJ string that have not been used yet, and the first error in those that have.
type projArguments struct {
	values map[string]string
	err    error
}

func (a *projArguments) take(name string) (string, bool) {
	v, ok := a.values[name]
	delete(a.values, name)
	return v, ok
}

func (a *projArguments) number(name string, otherwise float64) float64 {
	text, ok := a.take(name)
	if !ok {
		return otherwise
	}
	v, err := parseNumber(text)
	if err != nil {
		a.fail("+%s: %w", name, err)
	}
	return v
}

func (a *projArguments) fail(format string, args ...any) {
	a.err = cmp.Or(a.err, fmt.Errorf(format, args...))
}

func parseProj(text string) (System, error) {
	a := projArguments{values: map[string]string{}}
	for field := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(strings.TrimPrefix(field, "+"), "=")
		if !slices.Contains([]string{"no_defs", "type", "wktext", "vunits", "geoidgrids", "over"}, name) &&
			field != "+axis=enu" {
			a.values[name] = value
		}
	}
	if init, ok := a.take("init"); ok {
		if authority, number, _ := strings.Cut(init, ":"); len(a.values) == 0 && codePattern.MatchString(init) {
			return lookUp(authority, number), nil
		}
		return System{}, fmt.Errorf("+init takes a code such as epsg:32617, and no other argument")
	}
	method, _ := a.take("proj")
	if method == "" {
		return System{}, fmt.Errorf("it has no +proj")
	}
	s := System{method: cmp.Or(projMethods[method], method), parameters: map[string]float64{}}
	s.datum, s.unit = a.datum(), a.number("to_meter", 1)
	if name, ok := a.take("units"); ok && s.method != longLat {
		if s.unit = projUnits[name]; s.unit == 0 {
			a.fail("the unit %q is unknown: give +to_meter", name)
		}
	}
	if method == "utm" {
		zone := a.number("zone", 0)
		if zone != math.Trunc(zone) || zone < 1 || zone > 60 {
			a.fail("+zone must be from 1 to 60")
		}
		_, south := a.take("south")
		s.method, s.parameters = transverseMercator, utm(int(zone), south)
	}
	if method == "merc" && s.datum.ellipsoid == (ellipsoid{wgs84.a, 0}) {
		s.method = webMercator
		s.datum, _ = namedDatum("WGS 84")
		if a.values["nadgrids"] == "@null" {
			delete(a.values, "nadgrids")
		}
	}
	for name, value := range a.values {
		if v, err := parseNumber(value); err != nil {
			s.parameters[name+"="+value] = 1 // Kept for comparison. No projection is computed with it.
		} else if name == "k" {
			s.parameters["k_0"] = v
		} else {
			s.parameters[name] = v
		}
	}
	return s, cmp.Or(a.err, s.normalise())
}

func (a *projArguments) datum() datum {
	var d datum
	if name, ok := a.take("datum"); ok {
		if d, ok = namedDatum(name); !ok {
			a.fail("the datum %q is unknown: give +ellps and +towgs84", name)
		}
	}
	if name, ok := a.take("ellps"); ok {
		if d.ellipsoid, ok = ellipsoids[squash(name)]; !ok {
			a.fail("the ellipsoid %q is unknown: give +a and +rf", name)
		}
	}
	if radius := a.number("R", a.number("a", 0)); radius != 0 {
		d.ellipsoid = ellipsoid{radius, a.number("f", 1-a.number("b", radius)/radius)}
		if rf := a.number("rf", 0); rf != 0 {
			d.ellipsoid.f = 1 / rf
		}
	}
	d.ellipsoid = cmp.Or(d.ellipsoid, grs80)
	if list, ok := a.take("towgs84"); ok {
		var err error
		if d.toWGS84, err = parseHelmert(strings.Split(list, ",")); err != nil {
			a.fail("+towgs84: %w", err)
		}
	}
	if _, err := parseNumber(a.values["pm"]); err == nil {
		d.meridian = a.number("pm", 0)
	} else if a.values["pm"] == "greenwich" {
		delete(a.values, "pm")
	}
	return d
}

func parseHelmert(values []string) (h *helmert, err error) {
	if len(values) != 3 && len(values) != 7 {
		return nil, fmt.Errorf("a datum shift has 3 or 7 numbers, not %d", len(values))
	}
	h = new(helmert)
	for i, text := range values {
		if h[i], err = parseNumber(text); err != nil {
			return nil, err
		}
	}
	return h, nil
}
