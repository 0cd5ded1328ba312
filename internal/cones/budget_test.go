//go:build unix

package cones

import (
	"math/rand/v2"
	"testing"

	"github.com/viscount-geo/viscount/internal/trial"
)

func BenchmarkBudget(b *testing.B) {
	trial.Budgets(b, "lake", trial.Lake(b, rand.New(rand.NewPCG(1, 0)), 2000, 10000), Build, 4, 2048)
	trial.Budgets(b, "keyhole", trial.Keyhole(b, 10000), Build, 4, 2048)
}
