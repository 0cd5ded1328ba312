package crs

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// WKT is the system as well-known text, for a .prj file or a GeoPackage. It is the text that the system was read from
// if that was well-known text, and empty if nothing but a code is known.
func (s System) WKT() string {
	if s.method == "" {
		return ""
	}
	if strings.ContainsAny(s.text, "[(") {
		return s.text
	}
	authority := ""
	if s.EPSG() != 0 {
		authority = fmt.Sprintf(`,AUTHORITY["EPSG","%d"]`, s.EPSG())
	}
	if s.method == longLat && len(s.parameters) == 0 {
		return s.datum.wkt(authority)
	}
	method, parameters := `"custom_proj4"`, ""
	extension := `,EXTENSION["PROJ4","` + strings.ReplaceAll(s.text, `"`, `""`) + `"]`
	if s.code != "" || s.method == transverseMercator && s.computable() {
		method, parameters, extension = s.wktProjection()
	}
	unit := `"metre",1`
	if s.unit != 1 {
		unit = `"unit",` + decimal(s.unit)
	}
	return fmt.Sprintf(`PROJCS["%s",%s,PROJECTION[%s]%s,UNIT[%s]%s%s]`,
		cmp.Or(s.name, "unknown"), s.datum.wkt(""), method, parameters, unit, extension, authority)
}

func (s System) wktProjection() (method, parameters, extension string) {
	if method = s.method; method == webMercator {
		method, extension = "merc", `,EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 `+
			`+y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"]`
	}
	scaled := method == transverseMercator || method == "merc" || method == "sterea"
	for i, name := range parameterOrder {
		v, spelling := s.parameter(name), parameterNames[name][0]
		switch {
		case name == "k_0" && !scaled, i > 4 && v == 0, name == "lat_0" && method == "merc":
			continue
		case name == "x_0" || name == "y_0":
			v /= s.unit
		case i < 2 && (method == "aea" || method == "laea"):
			spelling = parameterNames[name][1]
		}
		parameters += `,PARAMETER["` + spelling + `",` + decimal(v) + `]`
	}
	return `"` + methodNames[method][0] + `"`, parameters, extension
}

func (d datum) wkt(authority string) string {
	name, shift, inverse := "unknown", "", 0.0
	if d.toWGS84 != nil {
		for _, v := range d.toWGS84 {
			shift += "," + decimal(v)
		}
		shift = ",TOWGS84[" + shift[1:] + "]"
	}
	for _, known := range datums {
		if known.short == d.name {
			if name, _, _ = strings.Cut(known.names, " "); known.toWGS84 == d.toWGS84 {
				shift = ""
			}
		}
	}
	meridian := "Greenwich"
	if d.meridian != 0 {
		meridian = "unknown"
	}
	if d.ellipsoid.f != 0 {
		inverse = 1 / d.ellipsoid.f
	}
	return fmt.Sprintf(`GEOGCS["%s",DATUM["%s",SPHEROID["%[1]s",%[3]s,%.15[4]g]%s],PRIMEM["%s",%s],`+
		`UNIT["degree",0.0174532925199433]%s]`, cmp.Or(d.name, "unknown"), name, decimal(d.ellipsoid.a), inverse, shift,
		meridian, decimal(d.meridian), authority)
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
