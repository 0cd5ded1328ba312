package geojson

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/viscount-geo/viscount"
	"github.com/viscount-geo/viscount/geofile/internal/number"
	"github.com/viscount-geo/viscount/geofile/internal/record"
)

// AppendString writes s as a JSON string.
func AppendString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ':
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

// AppendGeometry writes s as a geometry object, or null if it is empty. Outer rings run counter-clockwise and holes
// clockwise, as RFC 7946 asks.
func AppendGeometry(dst []byte, s viscount.Shape) []byte {
	t, s := record.Normal(s)
	if s == nil {
		return append(dst, "null"...)
	}
	dst = append(append(dst, `{"type":"`...), t.String()...)
	if t == record.CollectionType {
		return append(appendArray(append(dst, `","geometries":`...), s.(viscount.Multi), AppendGeometry), '}')
	}
	return append(appendCoordinates(append(dst, `","coordinates":`...), s), '}')
}

func appendCoordinates(dst []byte, s viscount.Shape) []byte {
	switch s := s.(type) {
	case viscount.Point:
		return appendPosition(dst, s)
	case viscount.Path:
		return appendArray(dst, s, appendPosition)
	case viscount.Polygon:
		backwards := -1
		return appendArray(dst, s, func(dst []byte, ring []viscount.Point) []byte {
			if ring = record.Closed(ring); record.Winding(ring) == backwards {
				ring = slices.Clone(ring)
				slices.Reverse(ring)
			}
			backwards = +1
			return appendArray(dst, ring, appendPosition)
		})
	}
	return appendArray(dst, s.(viscount.Multi), appendCoordinates)
}

func appendPosition(dst []byte, p viscount.Point) []byte {
	return append(number.Append(append(number.Append(append(dst, '['), p.X), ','), p.Y), ']')
}

func appendArray[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for i, item := range items {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}
