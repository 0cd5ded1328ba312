// Package shapefile reads an Esri Shapefile: shapes from the .shp, in the order of the .shx if there is one, with their
// attributes from the .dbf.
//
// It holds one record at a time, and checks each length against the size of the file before it allocates. A polygon is
// stored as a bare list of rings, whose winding should tell shells from holes but often does not, so the rings are
// sorted out by how they nest.
package shapefile
