package stamp

import (
	"testing"
	"time"
)

// spellings are all of one moment.
var spellings = []string{
	"2024-05-31T14:30:00Z", "2024-05-31 14:30", "2024-05-31t14:30:00.000+00", "20240531T143000Z", "2024/05/31 14:30:00",
	"2024-05-31T16:30:00+02:00", "2024-05-31 09:00:00 -0530", "2024-05-31 16:30:00 CEST", "2024-05-31 17:30 UTC+3",
	"2024-05-31T16:30+02:00[Europe/Oslo]", "31/05/2024 14:30", "5/31/2024 2:30 PM", "5/31/2024 2:30:00\u202fp.m.",
	"31.05.2024 14.30.00", "31 May 2024 14:30", "31-May-24 14:30", "May 31st, 2024 2:30pm", "31MAY2024:14:30:00",
	"Fri, 31 May 2024 14:30:00 GMT", "Fri May 31 14:30:00 UTC 2024", "2024:05:31 14:30:00",
}

func TestSpellings(t *testing.T) {
	want := time.Date(2024, 5, 31, 14, 30, 0, 0, time.UTC)
	for _, text := range spellings {
		s, err := Parse([]byte(text))
		if got := s.Civil(s.Orders).Add(-time.Duration(s.Offset) * time.Second); err != nil || !got.Equal(want) {
			t.Errorf("%q is read as %v (%v)", text, got, err)
		}
	}
}

func TestOrdersStayOpen(t *testing.T) {
	for text, want := range map[string]Order{
		"01/02/2024": DMY | MDY, "01/02/03": DMY | MDY | YMD, "13/02/2024": DMY, "02/13/2024": MDY, "45/02/13": YMD,
	} {
		if s, err := Parse([]byte(text)); err != nil || s.Orders != want || !s.Open {
			t.Errorf("%q has the orders %b (%v), want %b", text, s.Orders, err, want)
		}
	}
}

func TestNonsenseIsRefused(t *testing.T) {
	for _, text := range []string{"", "noon", "2024-02-30", "2024-13-01", "2024-05-31 25:00", "2024-05-31 14:61",
		"2024-05-31 14:30 IST", "2024-05-31 14:30 +25", "2024-05-31 14:30 PM", "13/13/2024", "2024-05-31 14:30 Z 7"} {
		if s, err := Parse([]byte(text)); err == nil {
			t.Errorf("%q is read as %+v", text, s)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range spellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse([]byte(text))
		if err == nil && (s.Seconds < 0 || s.Nanos < 0 || s.Nanos >= 1e9 || s.Orders != 0 && s.Seconds > 24*3600) {
			t.Fatalf("%q is read as %+v", text, s)
		}
		want, strict := time.Parse(time.RFC3339, text)
		if strict != nil || err != nil || want.Year() < 100 {
			return
		}
		if got := s.Civil(YMD).Add(-time.Duration(s.Offset) * time.Second); !got.Equal(want) {
			t.Fatalf("%q is read as %v", text, got)
		}
	})
}
