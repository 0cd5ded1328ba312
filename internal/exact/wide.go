package exact

import (
	"math"
	"math/bits"
)

// wideWords holds any polynomial of degree four in coordinates: a difference spans 1074 + 112 bits, or 19 words.
const wideWords = 80

// A wide is the number ±Σ word[i]·2^(64(i+shift)), for i below n. It lives on the stack, and an operation costs only
// the words in use. The receiver of an operation is never one of its operands.
type wide struct {
	negative bool
	n, shift int
	word     [wideWords]uint64
}

func (z *wide) sign() int {
	switch {
	case z.n == 0:
		return 0
	case z.negative:
		return -1
	}
	return 1
}

func (z *wide) set(v float64) *wide {
	b := math.Float64bits(v)
	mantissa, exponent := b&(1<<52-1), int(b>>52&0x7ff)
	if exponent > 0 {
		mantissa |= 1 << 52
		exponent--
	}
	exponent -= 1074
	z.negative, z.n, z.shift = v < 0, 2, exponent>>6
	z.word[0], z.word[1] = mantissa<<(exponent&63), mantissa>>(64-exponent&63)
	return z.trim()
}

func (z *wide) trim() *wide {
	for z.n > 0 && z.word[z.n-1] == 0 {
		z.n--
	}
	return z
}

// at is the word of weight 2^(64i).
func (z *wide) at(i int) uint64 {
	if i -= z.shift; 0 <= i && i < z.n {
		return z.word[i]
	}
	return 0
}

func (z *wide) add(x, y *wide) *wide { return z.combine(x, y, y.negative) }
func (z *wide) sub(x, y *wide) *wide { return z.combine(x, y, !y.negative) }

// combine sets z to x + |y|, or to x - |y| if negative.
func (z *wide) combine(x, y *wide, negative bool) *wide {
	low, high := min(x.shift, y.shift), max(x.shift+x.n, y.shift+y.n)
	if x.n == 0 {
		low, high = y.shift, y.shift+y.n
	} else if y.n == 0 {
		low, high = x.shift, x.shift+x.n
	}
	z.negative, z.n, z.shift = x.negative, high-low+1, low
	var carry uint64
	if x.negative == negative {
		for i := range z.n {
			z.word[i], carry = bits.Add64(x.at(low+i), y.at(low+i), carry)
		}
		return z.trim()
	}
	for i := range z.n {
		z.word[i], carry = bits.Sub64(x.at(low+i), y.at(low+i), carry)
	}
	if carry != 0 { // |y| was the larger: undo the two's complement
		z.negative = negative
		for i := range z.n {
			z.word[i], carry = bits.Add64(^z.word[i], 0, carry)
		}
	}
	return z.trim()
}

func (z *wide) mul(x, y *wide) *wide {
	z.negative, z.n, z.shift = x.negative != y.negative, x.n+y.n, x.shift+y.shift
	clear(z.word[:z.n])
	for i, a := range x.word[:x.n] {
		var carry uint64
		for j, b := range y.word[:y.n] {
			hi, lo := bits.Mul64(a, b)
			lo, c := bits.Add64(lo, carry, 0)
			hi += c
			z.word[i+j], c = bits.Add64(z.word[i+j], lo, 0)
			carry = hi + c
		}
		z.word[i+y.n] = carry
	}
	return z.trim()
}

// difference sets z to a - b.
func (z *wide) difference(a, b float64) *wide {
	if d := a - b; exactSum(a, -b, d) {
		return z.set(d)
	}
	var x, y wide
	return z.sub(x.set(a), y.set(b))
}

// cross sets z to (b-a) × (d-c).
func (z *wide) cross(a, b, c, d Point) *wide {
	var x, y, l, r wide
	l.mul(x.difference(b.X, a.X), y.difference(d.Y, c.Y))
	r.mul(x.difference(b.Y, a.Y), y.difference(d.X, c.X))
	return z.sub(&l, &r)
}

// squaredDistance sets z to |b-a|².
func (z *wide) squaredDistance(a, b Point) *wide {
	return z.cross(a, b, Point{-a.Y, a.X}, Point{-b.Y, b.X})
}

// float is z·2^(-64·shift), within a few roundings.
func (z *wide) float(shift int) float64 {
	top := z.shift + z.n - 1
	v := math.Ldexp(float64(z.at(top))+float64(z.at(top-1))*0x1p-64, 64*(top-shift))
	if z.negative {
		return -v
	}
	return v
}
