package crs

import (
	"math"
	"slices"
	"strings"
)

const degree = math.Pi / 180

// An ellipsoid has the equatorial radius a, in metres, and the flattening f.
type ellipsoid struct{ a, f float64 }

var (
	wgs84       = ellipsoid{6378137, 1 / 298.257223563}
	grs80       = ellipsoid{6378137, 1 / 298.257222101}
	clarke1866  = ellipsoid{6378206.4, 1 - 6356583.8/6378206.4}
	airy        = ellipsoid{6377563.396, 1 / 299.3249646}
	airyIreland = ellipsoid{6377340.189, 1 / 299.3249646}
	bessel      = ellipsoid{6377397.155, 1 / 299.1528128}
	hayford     = ellipsoid{6378388, 1.0 / 297}
	krassowsky  = ellipsoid{6378245, 1 / 298.3}
)

// ellipsoids are by PROJ's names.
var ellipsoids = map[string]ellipsoid{
	"wgs84": wgs84, "grs80": grs80, "clrk66": clarke1866, "airy": airy, "modairy": airyIreland, "bessel": bessel,
	"intl": hayford, "krass": krassowsky, "wgs72": {6378135, 1 / 298.26}, "grs67": {6378160, 1 / 298.247167427},
	"austsa": {6378160, 1 / 298.25}, "clrk80": {6378249.145, 1 / 293.4663}, "sphere": {6370997, 0},
	"clrk80ign": {6378249.2, 1 - 6356515/6378249.2}, "evrst30": {6377276.345, 1 / 300.8017},
}

// like reports whether two ellipsoids are within a millimetre of each other, as those of WGS 84 and GRS 80 are.
func (e ellipsoid) like(o ellipsoid) bool {
	return math.Abs(e.a-o.a) < 1e-3 && math.Abs(e.f-o.f)*e.a < 1e-3
}

// e2 is the square of the eccentricity.
func (e ellipsoid) e2() float64 { return e.f * (2 - e.f) }

// radii are the radii of curvature at a latitude in degrees, from west to east and from south to north.
func (e ellipsoid) radii(lat float64) (east, north float64) {
	sin := math.Sin(lat * degree)
	w2 := 1 - e.e2()*sin*sin
	east = e.a / math.Sqrt(w2)
	return east, east * (1 - e.e2()) / w2
}

type vector [3]float64

func (v vector) dot(w vector) float64 { return v[0]*w[0] + v[1]*w[1] + v[2]*w[2] }

// direction is the unit normal at a longitude and latitude in degrees. All longitudes give one vector at a pole.
func direction(lon, lat float64) vector {
	if math.Abs(lat) == 90 {
		return vector{0, 0, lat / 90}
	}
	sinLon, cosLon := math.Sincos(lon * degree)
	sinLat, cosLat := math.Sincos(lat * degree)
	return vector{cosLat * cosLon, cosLat * sinLon, sinLat}
}

// angles undoes direction, for a vector of any length.
func (v vector) angles() (lon, lat float64) {
	return math.Atan2(v[1], v[0]) / degree, math.Atan2(v[2], math.Hypot(v[0], v[1])) / degree
}

func (e ellipsoid) geocentric(lon, lat float64) vector {
	n, _ := e.radii(lat)
	v := direction(lon, lat)
	return vector{n * v[0], n * v[1], n * (1 - e.e2()) * v[2]}
}

// geodetic is the place below or above v. Each step gains a factor of e2.
func (e ellipsoid) geodetic(v vector) (lon, lat float64) {
	for range 7 {
		n, _ := e.radii(lat)
		lon, lat = vector{v[0], v[1], v[2] + e.e2()*n*math.Sin(lat*degree)}.angles()
	}
	return lon, lat
}

// A helmert takes geocentric coordinates to those of WGS 84: three shifts in metres, three rotations of the position
// vector in arc seconds, and a change of scale in parts per million.
type helmert [7]float64

func (h helmert) turn(v vector, sense float64) vector {
	x, y, z := sense*h[3]*degree/3600, sense*h[4]*degree/3600, sense*h[5]*degree/3600
	return vector{v[0] - z*v[1] + y*v[2], z*v[0] + v[1] - x*v[2], -y*v[0] + x*v[1] + v[2]}
}

func (h helmert) forward(v vector) vector {
	v, scale := h.turn(v, 1), 1+h[6]*1e-6
	return vector{h[0] + scale*v[0], h[1] + scale*v[1], h[2] + scale*v[2]}
}

func (h helmert) inverse(v vector) vector {
	scale := 1 + h[6]*1e-6
	return h.turn(vector{(v[0] - h[0]) / scale, (v[1] - h[1]) / scale, (v[2] - h[2]) / scale}, -1)
}

// A datum ties an ellipsoid to the Earth.
type datum struct {
	name      string // "" if only the ellipsoid is given
	ellipsoid ellipsoid
	toWGS84   *helmert // nil if unknown
	meridian  float64  // of zero longitude, in degrees east of Greenwich
}

// aligned is the shift of the datums that are within a metre or two of WGS 84, and that PROJ equates with it.
var aligned = &helmert{}

// datums have a short name, the code of their geographic system, and their names in well-known text: EPSG's first.
var datums = []struct {
	short     string
	code      int
	ellipsoid ellipsoid
	toWGS84   *helmert
	names     string
}{
	{"WGS 84", 4326, wgs84, aligned, "WGS_1984 World_Geodetic_System_1984"},
	{"NAD83", 4269, grs80, aligned, "North_American_Datum_1983"},
	{"NAD83(HARN)", 4152, grs80, aligned, "NAD83_High_Accuracy_Reference_Network North_American_1983_HARN"},
	{"NAD83(2011)", 6318, grs80, aligned, "NAD83_National_Spatial_Reference_System_2011 NAD_1983_2011"},
	{"NAD83(CSRS)", 4617, grs80, aligned, "NAD83_Canadian_Spatial_Reference_System North_American_1983_CSRS"},
	{"ETRS89", 4258, grs80, aligned, "European_Terrestrial_Reference_System_1989 ETRS_1989 EUREF_FIN ETRF2000_Poland"},
	{"SWEREF99", 4619, grs80, aligned, "SWEREF99"},
	{"IRENET95", 4173, grs80, aligned, "IRENET95"},
	{"RGF93", 4171, grs80, aligned, "Reseau_Geodesique_Francais_1993_v1 Reseau_Geodesique_Francais_1993 RGF_1993"},
	{"GDA94", 4283, grs80, aligned, "Geocentric_Datum_of_Australia_1994 GDA_1994"},
	{"GDA2020", 7844, grs80, aligned, "Geocentric_Datum_of_Australia_2020"},
	{"NZGD2000", 4167, grs80, aligned, "New_Zealand_Geodetic_Datum_2000 NZGD_2000"},
	{"SIRGAS 2000", 4674, grs80, aligned, "Sistema_de_Referencia_Geocentrico_para_las_AmericaS_2000"},
	{"JGD2000", 4612, grs80, aligned, "Japanese_Geodetic_Datum_2000 JGD_2000"},
	{"JGD2011", 6668, grs80, aligned, "Japanese_Geodetic_Datum_2011 JGD_2011"},
	{"CGCS2000", 4490, grs80, aligned, "China_2000"},
	{"TWD97", 3824, grs80, aligned, "Taiwan_Datum_1997 TWD_1997"},
	{"SVY21", 4757, wgs84, aligned, "SVY21"},
	{"OSGB36", 4277, airy, &helmert{446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489},
		"Ordnance_Survey_of_Great_Britain_1936 OSGB_1936"},
	{"TM65", 4299, airyIreland, &helmert{482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15}, "TM65"},
	{"TM75", 4300, airyIreland, &helmert{482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15}, "Geodetic_Datum_of_1965"},
	{"NAD27", 4267, clarke1866, nil, "North_American_Datum_1927"},
	{"ED50", 4230, hayford, nil, "European_Datum_1950"},
	{"DHDN", 4314, bessel, nil, "Deutsches_Hauptdreiecksnetz potsdam"},
	{"Amersfoort", 4289, bessel, nil, "Amersfoort"},
	{"CH1903", 4149, bessel, nil, "CH1903"},
	{"CH1903+", 4150, bessel, nil, "CH1903+"},
	{"BD72", 4313, hayford, nil, "Reseau_National_Belge_1972 Belge_1972"},
	{"Pulkovo 1942", 4284, krassowsky, nil, "Pulkovo_1942"},
}

var fillers = strings.NewReplacer("datum", "", "ensemble", "")

func datumKey(name string) string { return fillers.Replace(squash(strings.TrimPrefix(name, "D_"))) }

// namedDatum is the datum of that name. If it is not in the table it has only the name.
func namedDatum(name string) (d datum, known bool) {
	key := datumKey(name)
	matches := func(name string) bool { return datumKey(name) == key }
	for _, d := range datums {
		if matches(d.short) || slices.ContainsFunc(strings.Fields(d.names), matches) {
			return datum{name: d.short, ellipsoid: d.ellipsoid, toWGS84: d.toWGS84}, true
		}
	}
	if strings.HasPrefix(key, "unknown") || strings.HasPrefix(key, "notspecified") {
		name = ""
	}
	return datum{name: name}, false
}

// shift is the datum's relation to WGS 84, or nil. A bare ellipsoid of WGS 84's size is taken to be aligned with it.
func (d datum) shift() *helmert {
	if d.toWGS84 == nil && d.name == "" && d.ellipsoid.like(wgs84) {
		return aligned
	}
	return d.toWGS84
}

func (d datum) same(o datum) bool {
	if !d.ellipsoid.like(o.ellipsoid) || !agree(d.meridian, o.meridian) || datumKey(d.name) != datumKey(o.name) {
		return false
	}
	h, k := d.shift(), o.shift()
	return d.name != "" || h == k || h != nil && k != nil && *h == *k
}

// coincides reports whether a place has the same latitude on both datums, and the same longitude from Greenwich.
func (d datum) coincides(o datum) bool {
	d.meridian = o.meridian
	h, k := d.shift(), o.shift()
	if h != nil && k != nil && *h == *k {
		return d.ellipsoid.like(o.ellipsoid)
	}
	// A definition that gives only an ellipsoid, as PROJ strings often do, fits any datum on it.
	bare := d.name == "" && h == nil || o.name == "" && k == nil
	return d.same(o) || bare && d.ellipsoid.like(o.ellipsoid)
}
