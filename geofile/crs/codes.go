package crs

import (
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// zoned are runs of codes for consecutive UTM zones.
var zoned = []struct {
	code, first, last int
	datum, name       string
	south             bool
}{
	{32601, 1, 60, "WGS 84", "UTM zone %dN", false},
	{32701, 1, 60, "WGS 84", "UTM zone %dS", true},
	{26901, 1, 23, "NAD83", "UTM zone %dN", false},
	{6330, 1, 19, "NAD83(2011)", "UTM zone %dN", false},
	{3154, 7, 10, "NAD83(CSRS)", "UTM zone %dN", false},
	{2955, 11, 13, "NAD83(CSRS)", "UTM zone %dN", false},
	{3158, 14, 16, "NAD83(CSRS)", "UTM zone %dN", false},
	{2958, 17, 21, "NAD83(CSRS)", "UTM zone %dN", false},
	{26701, 1, 22, "NAD27", "UTM zone %dN", false},
	{25828, 28, 37, "ETRS89", "UTM zone %dN", false},
	{23028, 28, 38, "ED50", "UTM zone %dN", false},
	{28348, 48, 58, "GDA94", "MGA zone %d", true},
	{7846, 46, 59, "GDA2020", "MGA zone %d", true},
	{31965, 11, 22, "SIRGAS 2000", "UTM zone %dN", false},
	{31977, 17, 25, "SIRGAS 2000", "UTM zone %dS", true},
	{3097, 51, 55, "JGD2000", "UTM zone %dN", false},
	{6688, 51, 55, "JGD2011", "UTM zone %dN", false},
}

// grids are other projected systems, each with its method, then lat_0, lon_0, k_0, x_0, y_0, lat_1 and lat_2. Those
// that cannot be converted are here so that a code and a .prj file, which has none, are seen to be the same.
var grids = []struct {
	code                int
	datum, name, method string
	parameters          [7]float64
}{
	{3857, "WGS 84", "Pseudo-Mercator", webMercator, [7]float64{0, 0, 1}},
	{27700, "OSGB36", "British National Grid", transverseMercator, [7]float64{49, -2, 0.9996012717, 4e5, -1e5}},
	{29902, "TM65", "Irish Grid", transverseMercator, [7]float64{53.5, -8, 1.000035, 2e5, 25e4}},
	{29903, "TM75", "Irish Grid", transverseMercator, [7]float64{53.5, -8, 1.000035, 2e5, 25e4}},
	{2157, "IRENET95", "Irish Transverse Mercator", transverseMercator, [7]float64{53.5, -8, 0.99982, 6e5, 75e4}},
	{2193, "NZGD2000", "New Zealand Transverse Mercator 2000", transverseMercator, [7]float64{0, 173, 0.9996, 16e5, 1e7}},
	{3006, "SWEREF99", "TM", transverseMercator, [7]float64{0, 15, 0.9996, 5e5}},
	{3067, "ETRS89", "TM35FIN", transverseMercator, [7]float64{0, 27, 0.9996, 5e5}},
	{2180, "ETRS89", "Poland CS92", transverseMercator, [7]float64{0, 19, 0.9993, 5e5, -53e5}},
	{3763, "ETRS89", "Portugal TM06", transverseMercator, [7]float64{39.6682583333333, -8.13310833333333, 1}},
	{4647, "ETRS89", "UTM zone 32N (zE-N)", transverseMercator, [7]float64{0, 9, 0.9996, 325e5}},
	{3826, "TWD97", "TM2 zone 121", transverseMercator, [7]float64{0, 121, 0.9999, 25e4}},
	{3414, "SVY21", "Singapore TM", transverseMercator, [7]float64{41.0 / 30, 623.0 / 6, 1, 28001.642, 38744.572}},
	{3400, "NAD83", "Alberta 10-TM (Forest)", transverseMercator, [7]float64{0, -115, 0.9992, 5e5}},
	{3071, "NAD83(HARN)", "Wisconsin Transverse Mercator", transverseMercator, [7]float64{0, -90, 0.9996, 52e4, -448e4}},
	{31466, "DHDN", "3-degree Gauss-Kruger zone 2", transverseMercator, [7]float64{0, 6, 1, 25e5}},
	{31467, "DHDN", "3-degree Gauss-Kruger zone 3", transverseMercator, [7]float64{0, 9, 1, 35e5}},
	{31468, "DHDN", "3-degree Gauss-Kruger zone 4", transverseMercator, [7]float64{0, 12, 1, 45e5}},
	{31469, "DHDN", "3-degree Gauss-Kruger zone 5", transverseMercator, [7]float64{0, 15, 1, 55e5}},
	{28992, "Amersfoort", "RD New", "sterea", [7]float64{52.1561605555556, 5.38763888888889, 0.9999079, 155e3, 463e3}},
	{2154, "RGF93", "Lambert-93", "lcc", [7]float64{46.5, 3, 1, 7e5, 66e5, 44, 49}},
	{3034, "ETRS89", "LCC Europe", "lcc", [7]float64{52, 10, 1, 4e6, 28e5, 35, 65}},
	{3035, "ETRS89", "LAEA Europe", "laea", [7]float64{52, 10, 1, 4321e3, 321e4}},
	{3978, "NAD83", "Canada Atlas Lambert", "lcc", [7]float64{49, -95, 1, 0, 0, 49, 77}},
	{3005, "NAD83", "BC Albers", "aea", [7]float64{45, -126, 1, 1e6, 0, 50, 58.5}},
	{3175, "NAD83", "Great Lakes and St Lawrence Albers", "aea",
		[7]float64{45.568977, -83.248627, 1, 1e6, 1e6, 42.122774, 49.01518}},
	{3310, "NAD83", "California Albers", "aea", [7]float64{0, -120, 1, 0, -4e6, 34, 40.5}},
	{3338, "NAD83", "Alaska Albers", "aea", [7]float64{50, -154, 1, 0, 0, 55, 65}},
	{5070, "NAD83", "Conus Albers", "aea", [7]float64{23, -96, 1, 0, 0, 29.5, 45.5}},
	{3577, "GDA94", "Australian Albers", "aea", [7]float64{0, 132, 1, 0, 0, -36, -18}},
	{3832, "WGS 84", "PDC Mercator", "merc", [7]float64{0, 150, 1}},
	{3395, "WGS 84", "World Mercator", "merc", [7]float64{0, 0, 1}},
}

var parameterOrder = [7]string{"lat_0", "lon_0", "k_0", "x_0", "y_0", "lat_1", "lat_2"}

var synonyms = map[string]string{
	"CRS84": "4326", "CRS84H": "4326", "CRS83": "4269", "CRS27": "4267", "84": "4326", "4979": "4326",
	"900913": "3857", "3785": "3857", "102100": "3857", "102113": "3857",
}

// catalogue is the systems known by code.
var catalogue = sync.OnceValue(func() (all []System) {
	byName := map[string]datum{}
	add := func(code int, datum, name, method string, parameters map[string]float64) {
		all = append(all, System{code: "EPSG:" + strconv.Itoa(code), name: name, datum: byName[datum],
			method: method, parameters: parameters, unit: 1})
	}
	for _, d := range datums {
		byName[d.short] = datum{name: d.short, ellipsoid: d.ellipsoid, toWGS84: d.toWGS84}
		add(d.code, d.short, d.short, longLat, nil)
	}
	for _, z := range zoned {
		for zone := z.first; zone <= z.last; zone++ {
			add(z.code+zone-z.first, z.datum, z.datum+" / "+fmt.Sprintf(z.name, zone), transverseMercator, utm(zone, z.south))
		}
	}
	for _, g := range grids {
		parameters := map[string]float64{}
		for i, v := range g.parameters {
			if v != 0 {
				parameters[parameterOrder[i]] = v
			}
		}
		add(g.code, g.datum, g.datum+" / "+g.name, g.method, parameters)
	}
	return all
})

func utm(zone int, south bool) map[string]float64 {
	p := map[string]float64{"lon_0": float64(6*zone - 183), "k_0": 0.9996, "x_0": 5e5}
	if south {
		p["y_0"] = 1e7
	}
	return p
}

// lookUp is the system with that code, which is all that it holds if it is not in the catalogue.
func lookUp(authority, number string) System {
	authority, number = strings.ToUpper(authority), strings.ToUpper(strings.TrimLeft(number, "0"))
	if number == "" {
		return System{}
	}
	if usual, ok := synonyms[number]; ok {
		authority, number = "EPSG", usual
	}
	code := authority + ":" + number
	for _, s := range catalogue() {
		if s.code == code {
			return s
		}
	}
	return System{code: code}
}

// identify gives s the code of the known system that it equals, if there is one.
func (s *System) identify() {
	for _, known := range catalogue() {
		h, k := s.datum.toWGS84, known.datum.toWGS84
		if s.sameProjection(known) && s.datum.same(known.datum) && (h == nil || k != nil && *h == *k) {
			s.code, s.name = known.code, known.name
			return
		}
	}
}

// geographicCode reports whether a code is in one of the blocks that EPSG fills with geographic systems.
func geographicCode(code int) bool {
	return 4120 <= code && code <= 4326 && code != 4217 || 4600 <= code && code <= 4646 || 4657 <= code && code <= 4765
}
