// Package geojson reads and writes GeoJSON (RFC 7946), with the "crs" member of its 2008 form, and sequences of GeoJSON
// texts (RFC 8142, or one to a line).
//
// The reader holds one feature at a time. Members may come in any order, so coordinates are gathered into flat arrays
// first, and become a shape once the object's type is known.
package geojson
