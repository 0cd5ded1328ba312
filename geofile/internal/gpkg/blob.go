package gpkg

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/wkb"
)

// The flags of a geometry's header.
const (
	littleEndian = 1 << 0
	envelopeXY   = 1 << 1
	extended     = 1 << 5
)

// parseBlob reads a geometry: a header, perhaps a bounding box, and well-known binary.
func parseBlob(b []byte) (viscount.Shape, error) {
	if len(b) < 8 || string(b[:2]) != "GP" {
		return nil, errors.New("the geometry does not have a GeoPackage header")
	}
	if b[3]&extended != 0 {
		return nil, errors.New("the geometry is of a type that an extension defines, and is not read")
	}
	size := [8]int{8, 40, 56, 56, 72}[b[3]>>1&7] // by the ordinates in the bounding box
	if size == 0 || len(b) < size {
		return nil, errors.New("the geometry's header is damaged")
	}
	s, _, err := wkb.Parse(b[size:])
	return s, err
}

// appendBlob writes s, with its bounding box unless it is a point.
func appendBlob(dst []byte, s viscount.Shape, lo, hi viscount.Point, srs int) []byte {
	flags, box := byte(littleEndian|envelopeXY), []float64{lo.X, hi.X, lo.Y, hi.Y}
	if _, ok := s.(viscount.Point); ok {
		flags, box = littleEndian, nil
	}
	dst = binary.LittleEndian.AppendUint32(append(dst, 'G', 'P', 0, flags), uint32(srs))
	for _, v := range box {
		dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(v))
	}
	return wkb.Append(dst, s)
}
