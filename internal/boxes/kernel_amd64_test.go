//go:build !purego

package boxes

import "testing"

func TestTwinsAgreeWithAScan(t *testing.T) {
	defer func(was bool) { vectorised = was }(vectorised)
	vectorised = false
	compareWithScan(t)
}
