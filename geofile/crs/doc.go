// Package crs reads descriptions of coordinate reference systems, compares them, and converts points between the
// common ones.
//
// [Parse] reduces an EPSG code, well-known text or a PROJ string to one normal form: a datum, a projection method with
// its parameters in degrees and metres, and a unit. Systems are compared in that form, so two spellings of a system are
// the same even if this package cannot compute its projection.
//
// A [Transform] converts between longitude and latitude, transverse Mercator grids such as UTM, and Web Mercator,
// within a millimetre of PROJ. [System.Gnomonic] and [System.Local] give planes in metres for a scene on the globe.
//
// X is always east or longitude and Y north or latitude, whatever order a definition gives its axes. Heights are
// ignored. All values are immutable and safe to share between goroutines.
package crs
