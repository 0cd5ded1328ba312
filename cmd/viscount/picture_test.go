package main

import (
	"image"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// TestDemoPictureIsCurrent allows a few pixels to differ, since the edges of marks are rounded differently by
// different processors.
func TestDemoPictureIsCurrent(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "demo.png")
	if out, err := exec.Command("viscount", "demo", "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	got, want := readPNG(t, path), readPNG(t, "../../docs/demo.png")
	size, different := want.Bounds().Size(), 0
	for y := range size.Y {
		for x := range size.X {
			_, a, _, _ := got.At(x, y).RGBA()
			_, b, _, _ := want.At(x, y).RGBA()
			if max(a, b)-min(a, b) > 0x2000 {
				different++
			}
		}
	}
	if got.Bounds() != want.Bounds() || different > 200 {
		t.Errorf("%d pixels differ; if that is meant, run: go run ./cmd/viscount demo -o docs/demo.png", different)
	}
}

func readPNG(t *testing.T, path string) image.Image {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	picture, err := png.Decode(f)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}
