package crs

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A System is a coordinate reference system. The zero System stands for plain coordinates with no stated system.
type System struct {
	text string // as given
	name string
	code string // such as "EPSG:4326", or ""

	// The normal form. The method is "" if only the code is known.
	datum      datum
	method     string
	parameters map[string]float64 // by PROJ's names, in degrees and metres
	unit       float64            // in degrees for longLat, else in metres
}

// The methods that can be computed.
const (
	longLat            = "longlat"
	transverseMercator = "tmerc"
	webMercator        = "webmerc"
)

const maxText = 1 << 16

var codePattern = regexp.MustCompile(
	`(?i)^(?:(?:urn:(?:x-)?ogc:def:crs:|https?://\S+/(?:def/crs|gml/srs)/)?` +
		`(epsg|esri|ogc|crs)(?:\.xml#|[:/](?:[\d.]*[:/])?) ?)?` +
		`(\d{1,7}|crs(?:84h?|83|27))(?:\+\d+)?$`)

// Parse reads a system from an EPSG code ("EPSG:32617" or "32617"), an OGC URN or URL, well-known text (version 1 or
// 2, or a .prj file's), a PROJ string, or "WGS84". The system need not be one that can be converted. Empty text and
// local engineering systems give the zero System.
func Parse(text string) (System, error) {
	text = strings.Trim(text, " \t\r\n\x00\ufeff")
	s, err := parse(text)
	if err != nil {
		return System{}, fmt.Errorf("cannot read the coordinate system %.60q: %w", text, err)
	}
	if s.method == "" && s.code == "" {
		return System{}, nil
	}
	if s.text = text; s.code == "" {
		s.identify()
	}
	return s, nil
}

func parse(text string) (System, error) {
	switch {
	case len(text) > maxText:
		return System{}, fmt.Errorf("it is longer than %d bytes", maxText)
	case text == "" || strings.EqualFold(text, "undefined"):
		return System{}, nil
	case strings.HasPrefix(text, "+") || strings.HasPrefix(text, "proj="):
		return parseProj(text)
	case strings.ContainsAny(text, "[("):
		return parseWKT(text)
	case squash(text) == "wgs84":
		return lookUp("EPSG", "4326"), nil
	}
	if m := codePattern.FindStringSubmatch(text); m != nil {
		return lookUp(cmp.Or(m[1], "EPSG"), m[2]), nil
	}
	return System{}, fmt.Errorf("it is not a code such as EPSG:32617, well-known text or a PROJ string")
}

// squash keeps the letters, digits and plus signs of a name, in lower case.
func squash(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '+' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}

// IsZero reports whether no system is stated.
func (s System) IsZero() bool { return s.text == "" }

// String names the system for a message.
func (s System) String() string {
	switch {
	case s.IsZero():
		return "no stated coordinate system"
	case s.code != "" && s.name != "":
		return s.code + " (" + s.name + ")"
	}
	return cmp.Or(s.code, s.name, s.text)
}

// Definition is text that Parse, GDAL and PROJ read as this system: its code if it has one, else the text it came from.
func (s System) Definition() string { return cmp.Or(s.code, s.text) }

// EPSG is the system's EPSG code, stated or recognised from its parameters, or 0.
func (s System) EPSG() int {
	code, _ := strconv.Atoi(strings.TrimPrefix(s.code, "EPSG:"))
	return code
}

// Geographic reports whether coordinates are known to be longitude and latitude.
func (s System) Geographic() bool {
	return s.method == longLat || s.method == "" && geographicCode(s.EPSG())
}

// same reports whether coordinates in s and t mean the same, as far as their definitions show.
func (s System) same(t System) bool {
	if s.text == t.text || s.code != "" && s.code == t.code {
		return true
	}
	return s.sameProjection(t) && s.datum.same(t.datum)
}

func (s System) sameProjection(t System) bool {
	if s.method == "" || s.method != t.method || !agree(s.unit, t.unit) || !s.datum.ellipsoid.like(t.datum.ellipsoid) {
		return false
	}
	for _, parameters := range []map[string]float64{s.parameters, t.parameters} {
		for name := range parameters {
			if !agree(s.parameter(name), t.parameter(name)) {
				return false
			}
		}
	}
	return true
}

// agree allows for the number of digits with which definitions are written.
func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-10*max(1, math.Abs(a)) }

func (s System) parameter(name string) float64 {
	v, given := s.parameters[name]
	if !given && name == "k_0" {
		return 1
	}
	return v
}

// normalise settles the choices that spellings of one system make differently, and checks its numbers.
func (s *System) normalise() error {
	p := s.parameters
	if _, two := p["lat_2"]; two && p["lat_2"] < p["lat_1"] {
		p["lat_1"], p["lat_2"] = p["lat_2"], p["lat_1"]
	} else if !two && s.method == "lcc" && p["lat_1"] == p["lat_0"] {
		delete(p, "lat_1")
	}
	e := s.datum.ellipsoid
	if !(0 < e.a && e.a < 1e9 && 0 <= e.f && e.f < 0.01) {
		return fmt.Errorf("it has no usable ellipsoid")
	}
	if !(s.unit > 0 && s.parameter("k_0") > 0) {
		return fmt.Errorf("its unit and its scale factor must be positive")
	}
	if s.method == longLat && agree(s.unit, 1) {
		s.unit = 1
	}
	return nil
}

func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(v) < 1e30) {
		return 0, fmt.Errorf("%.30q is not a number", text)
	}
	return v, nil
}
