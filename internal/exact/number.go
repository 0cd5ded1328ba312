package exact

import (
	"math"
	"math/big"
)

// A Number is an exact sum, difference or product of float64 values: an integer times a power of two. It is immutable,
// and the zero Number is 0.
type Number struct {
	mantissa *big.Int
	exponent int
}

// NumberOf is v, which is finite.
func NumberOf(v float64) Number {
	if v == 0 {
		return Number{}
	}
	fraction, exponent := math.Frexp(v)
	m := big.NewInt(int64(fraction * 0x1p53))
	zeros := m.TrailingZeroBits()
	return Number{m.Rsh(m, zeros), exponent - 53 + int(zeros)}
}

// Sign is -1, 0 or +1.
func (x Number) Sign() int {
	if x.mantissa == nil {
		return 0
	}
	return x.mantissa.Sign()
}

// Neg is -x.
func (x Number) Neg() Number {
	if x.Sign() == 0 {
		return x
	}
	return Number{new(big.Int).Neg(x.mantissa), x.exponent}
}

// Add is x + y.
func (x Number) Add(y Number) Number {
	if x.Sign() == 0 {
		return y
	}
	if y.Sign() == 0 {
		return x
	}
	if x.exponent < y.exponent {
		x, y = y, x
	}
	sum := new(big.Int).Lsh(x.mantissa, uint(x.exponent-y.exponent))
	return Number{sum.Add(sum, y.mantissa), y.exponent}
}

// Sub is x - y.
func (x Number) Sub(y Number) Number { return x.Add(y.Neg()) }

// Mul is x · y.
func (x Number) Mul(y Number) Number {
	if x.Sign() == 0 || y.Sign() == 0 {
		return Number{}
	}
	return Number{new(big.Int).Mul(x.mantissa, y.mantissa), x.exponent + y.exponent}
}

// Float is x, exactly.
func (x Number) Float() *big.Float {
	f := new(big.Float)
	if x.Sign() == 0 {
		return f
	}
	return f.SetMantExp(f.SetInt(x.mantissa), x.exponent)
}

// TwiceArea is twice the signed area of l.A, l.B and p.
func (l Line) TwiceArea(p Point) Number {
	minus := func(a, b float64) Number { return NumberOf(a).Sub(NumberOf(b)) }
	return minus(l.B.X, l.A.X).Mul(minus(p.Y, l.A.Y)).Sub(minus(l.B.Y, l.A.Y).Mul(minus(p.X, l.A.X)))
}
