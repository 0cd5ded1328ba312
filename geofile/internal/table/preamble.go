package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"github.com/viscount-geo/viscount/geofile/internal/number"
	"github.com/viscount-geo/viscount/geofile/internal/record"
)

const decimal = `(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)(?:\s*/\s*(\d+))?`

var (
	rateAfterName = regexp.MustCompile(`(?i)\b(?:frame[ _-]?rate|fps|frames[ _]per[ _]second|sampl(?:e|ing)[ _-]?rate)` +
		`\s*(?:\([^)]*\)|\[[^\]]*\])?[\s:=,;"]*` + decimal)
	rateBeforeUnit = regexp.MustCompile(`(?i)\b` + decimal + `\s*(?:fps|frames\s*(?:/|per)\s*s(?:ec(?:ond)?)?)\b`)
	unitInComment  = regexp.MustCompile(`(?i)(?:\bunits?\s*[:=]\s*|(?:coordinates?|positions?|\bx\W+y\b).*\bin\s+)` +
		`(mm|cm|m|millimet(?:er|re)s?|centimet(?:er|re)s?|met(?:er|re)s?)\b`)
)

// frameRate finds the frame rate in the lines above the rows, as PeTrack and JuPedSim write it. It is 0 if there is none.
func frameRate(lines [][]byte) float64 {
	for _, pattern := range []*regexp.Regexp{rateAfterName, rateBeforeUnit} {
		for _, line := range lines {
			if m := pattern.FindSubmatch(line); m != nil {
				rate, _ := number.Parse(bytes.ReplaceAll(m[1], []byte(","), []byte(".")))
				if divisor, ok := number.Parse(m[2]); ok && divisor > 0 { // 30000/1001
					rate /= divisor
				}
				return rate
			}
		}
	}
	return 0
}

// Shift is the power of ten that turns a unit into metres.
func Shift(unit string) (shift int, ok bool) {
	switch unit = strings.ToLower(unit); {
	case unit == "mm" || strings.HasPrefix(unit, "millimet"):
		return -3, true
	case unit == "cm" || strings.HasPrefix(unit, "centimet"):
		return -2, true
	}
	return 0, unit == "m" || strings.HasPrefix(unit, "met")
}

// findUnit decides whether coordinates are converted to metres. Trackers' files are, since their scenes are in metres:
// those name the unit as in "x/cm", or in a comment. Any other table is taken to be in its scene's unit.
func (r *Reader) findUnit(h header, above [][]byte, given string) error {
	if r.at.x < 0 {
		return nil
	}
	if given != "" {
		r.shift, _ = Shift(given)
		return nil
	}
	_, unit := record.Key(r.names[r.at.x])
	if _, other := record.Key(r.names[r.at.y]); other != unit && other != "" && unit != "" && r.file.CRS == "" {
		return fmt.Errorf("%q and %q are in different units: if both are in one, give --unit",
			r.names[r.at.x], r.names[r.at.y])
	}
	if !h.commented && r.file.FrameRate == 0 && !strings.Contains(r.names[r.at.x], "/") {
		if shift, _ := Shift(unit); shift != 0 {
			r.file.Warn("coordinates were left in %s; if the scene is in metres, give --unit %[1]s", unit)
		}
		return nil
	}
	for _, line := range above {
		if m := unitInComment.FindSubmatch(line); m != nil && unit == "" {
			unit = string(m[1])
		}
	}
	if r.shift, _ = Shift(unit); r.shift != 0 {
		r.file.Warn("coordinates were converted from %s to metres; to keep them as they are, give --unit m", unit)
	}
	return nil
}
