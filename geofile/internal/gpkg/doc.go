// Package gpkg reads and writes the feature tables of an OGC GeoPackage, which is an SQLite database.
//
// The reader opens the database read-only, and reads only stored columns of plain tables, so no SQL from the file is
// run. The writer does not know its columns' types until the last row. It stores values untyped, and declares the types
// when it finishes.
package gpkg
