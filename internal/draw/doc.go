// Package draw lays out figures and writes them as SVG or PNG, and writes grids as GeoTIFF.
//
// A [Figure] says what to show, in the scene's coordinates. [Figure.Picture] turns it into one list of fills, strokes,
// dots, text and images on a page 800 units wide, and both formats are written from that list, so they show the same.
// Geometry is clipped to its panel and simplified to a fraction of a pixel on the way, so the size of a picture follows
// what can be seen in it and not the size of the input. Nothing here decides visibility.
//
// Meaning never rests on hue alone: styles differ in lightness or in form, and the colour ramp's lightness is monotone.
package draw
