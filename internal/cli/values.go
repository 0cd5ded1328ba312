package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A choice is the value of a flag that takes one of a few words.
type choice struct {
	value *string
	words []string
}

func oneOf(value *string, words ...string) choice { return choice{value, words} }

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.words, "|") }

func (c choice) Set(s string) error {
	if s = strings.ToLower(s); !slices.Contains(c.words, s) {
		last := len(c.words) - 1
		return fmt.Errorf("use %s or %s", strings.Join(c.words[:last], ", "), c.words[last])
	}
	*c.value = s
	return nil
}

// A positive is the value of a flag that takes a finite number above zero. It is 0 if the flag is not given.
type positive float64

func (p *positive) String() string { return strconv.FormatFloat(float64(*p), 'g', -1, 64) }
func (p *positive) Type() string   { return "NUMBER" }

func (p *positive) Set(s string) error {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || !(v > 0) || math.IsInf(v, 0) {
		return errors.New("use a number above 0, without a unit")
	}
	*p = positive(v)
	return nil
}

// A byteSize is the value of a flag that takes an amount of memory.
type byteSize int64

func (b *byteSize) Type() string { return "SIZE" }

func (b *byteSize) String() string {
	v, unit := float64(*b), "B"
	for _, next := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if v < 1024 {
			break
		}
		v, unit = v/1024, next
	}
	return strconv.FormatFloat(math.Round(v*10)/10, 'f', -1, 64) + unit
}

var byteUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
}

func (b *byteSize) Set(s string) error {
	s = strings.ToLower(s)
	number := strings.TrimRight(s, "kmgtib")
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	v *= byteUnits[s[len(number):]]
	if err != nil || !(1 <= v && v <= 1<<60) {
		return errors.New("use a size such as 512MiB or 8GiB")
	}
	*b = byteSize(v)
	return nil
}
