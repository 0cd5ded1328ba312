//go:build unix

package sqds

import (
	"math/rand/v2"
	"testing"

	"github.com/viscount-geo/viscount/internal/trial"
)

func BenchmarkBudget(b *testing.B) {
	trial.Budgets(b, "lake", trial.Lake(b, rand.New(rand.NewPCG(1, 0)), 2000, 10000), Build, 64, 256, 2048)
}
