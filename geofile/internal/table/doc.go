// Package table reads delimited text as people and trackers save it.
//
// It looks at the start of the file once, to find the header, the delimiter, the columns that hold the geometry, the
// decimal mark, the unit and the frame rate. Then it streams rows, whose cells are slices of the input's window. Where
// two readings remain, it stops with an error that names the flag that chooses.
package table
