package motion

import (
	"cmp"
	"math/big"

	"github.com/viscount-geo/viscount/internal/exact"
)

// A polynomial holds the exact coefficients of 1, t and t².
type polynomial [3]exact.Number

func (f polynomial) plus(g polynomial) polynomial {
	return polynomial{f[0].Add(g[0]), f[1].Add(g[1]), f[2].Add(g[2])}
}

func (f polynomial) minus(g polynomial) polynomial {
	return polynomial{f[0].Sub(g[0]), f[1].Sub(g[1]), f[2].Sub(g[2])}
}

func (f polynomial) scaled(k exact.Number) polynomial {
	return polynomial{f[0].Mul(k), f[1].Mul(k), f[2].Mul(k)}
}

// times multiplies polynomials of degree 1 at most.
func (f polynomial) times(g polynomial) polynomial {
	return polynomial{f[0].Mul(g[0]), f[0].Mul(g[1]).Add(f[1].Mul(g[0])), f[1].Mul(g[1])}
}

func (f polynomial) discriminant() exact.Number {
	return f[1].Mul(f[1]).Sub(f[0].Mul(f[2]).Mul(exact.NumberOf(4)))
}

// root returns the root at which f rises, or that at which it falls. It has one.
func (f polynomial) root(rising bool) surd {
	x := surd{whole: f[0].Neg(), divisor: f[1]}
	if f[2].Sign() != 0 {
		x = surd{f[1].Neg(), f.discriminant(), f[2].Add(f[2])}
		if !rising {
			x.square = x.square.Neg()
		}
	}
	if x.divisor.Sign() < 0 {
		x = surd{x.whole.Neg(), x.square.Neg(), x.divisor.Neg()}
	}
	return x
}

// A surd is (whole + √square) / divisor, where divisor is positive and √s stands for -√|s| if s is negative.
type surd struct{ whole, square, divisor exact.Number }

func surdOf(v float64) surd { return surd{whole: exact.NumberOf(v), divisor: exact.NumberOf(1)} }

func abs(x exact.Number) exact.Number {
	if x.Sign() < 0 {
		return x.Neg()
	}
	return x
}

// signOfSum is the sign of a + √s. Since x|x| rises with x, it is that of a|a| + s.
func signOfSum(a, s exact.Number) int {
	if a.Sign()*s.Sign() >= 0 {
		return cmp.Compare(a.Sign()+s.Sign(), 0)
	}
	return a.Mul(abs(a)).Add(s).Sign()
}

// compare is the sign of x - y.
func (x surd) compare(y surd) int {
	// With the divisors cleared, compare a + √s with √r.
	a := x.whole.Mul(y.divisor).Sub(y.whole.Mul(x.divisor))
	s, r := x.square.Mul(y.divisor).Mul(y.divisor), y.square.Mul(x.divisor).Mul(x.divisor)
	side := signOfSum(a, s)
	if side != r.Sign() || side == 0 {
		return cmp.Compare(side, r.Sign())
	}
	// They have one sign, so their squares decide.
	twice := a.Add(a)
	return side * signOfSum(a.Mul(a).Add(abs(s)).Sub(abs(r)), twice.Mul(abs(twice)).Mul(s))
}

// round is x, computed to 128 bits and rounded to the nearest float64.
func (x surd) round() float64 {
	const precision = 128
	above, below := x.whole.Float(), x.divisor.Float()
	if x.square.Sign() != 0 {
		sum := new(big.Float).SetPrec(precision).Sqrt(abs(x.square).Float())
		if sum.Add(sum, abs(x.whole).Float()); x.square.Sign() < 0 {
			sum.Neg(sum)
		}
		if x.whole.Sign()*x.square.Sign() >= 0 {
			above = sum
		} else { // the terms would cancel, so multiply by the conjugate
			above, below = abs(x.square).Sub(x.whole.Mul(x.whole)).Float(), sum.Mul(sum, below)
		}
	}
	v, _ := new(big.Float).SetPrec(precision).Quo(above, below).Float64()
	return v
}
