//go:build !amd64 || purego

package sight

func (f *front) advance() {
	for f.pending() {
		f.step()
	}
}
