package wkb

import (
	"bytes"
	"encoding/hex"
	"reflect"
	"strings"
	"testing"

	"github.com/viscount-geo/viscount"
)

const one, two = "000000000000f03f", "0000000000000040"

var point = viscount.Point{X: 1, Y: 2}

var samples = map[string]viscount.Shape{
	"01 01000000" + one + two:                                           point,
	"00 00000001 3ff0000000000000 4000000000000000":                     point,
	"01 e9030000" + one + two + one:                                     point, // ISO's Z
	"01 b90b0000" + one + two + one + one:                               point, // and ZM
	"01 010000a0 e6100000" + one + two + one:                            point, // PostGIS's Z and SRID
	"01 01000000 000000000000f87f 000000000000f87f":                     nil,
	"01 02000000 02000000" + one + two + one + two:                      viscount.Path{point, point},
	"01 03000000 01000000 01000000" + one + two:                         viscount.Polygon{{point}},
	"01 07000000 01000000 01 04000000 01000000 01 01000000" + one + two: viscount.Multi{point},
}

func unhex(text string) []byte {
	b, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return b
}

func TestParse(t *testing.T) {
	for text, want := range samples {
		b := unhex(text)
		if got, _, err := Parse(b); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s is read as %v (%v)", text, got, err)
		}
		for n := range b {
			if _, _, err := Parse(b[:n]); err == nil {
				t.Errorf("%x is read, though it is cut off", b[:n])
			}
		}
	}
}

func TestCountsAndDepthAreNotTrusted(t *testing.T) {
	for text, want := range map[string]string{
		"01 02000000 ffffffff": "cut off", "01 03000000 ffffffff": "cut off", "01 07000000 ffffffff": "cut off",
		strings.Repeat("01 07000000 01000000", 200): "deeper", "01 08000000": "curves",
	} {
		if _, _, err := Parse(unhex(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s gives %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range samples {
		f.Add(unhex(text))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		s, _, err := Parse(b)
		if err != nil {
			return
		}
		b = Append(nil, s)
		if again, _, err := Parse(b); err != nil || !bytes.Equal(Append(nil, again), b) {
			t.Fatalf("%v is read back as %v (%v)", s, again, err)
		}
	})
}
