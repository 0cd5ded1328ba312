package number

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// MaxLength bounds the text of a number in a stream. The longest exact expansion of a float64 has 1,077 characters.
const MaxLength = 2048

// powersOfFive holds every power of five that fits in 63 bits.
var powersOfFive = func() (p [28]uint64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 5 * p[i-1]
	}
	return p
}()

// Scan reads the number at the start of b and returns its length, which is 0 if there is none. Numbers too large for a
// float64 are infinite; the words NaN and Inf are not numbers.
func Scan(b []byte) (v float64, n int) { return scan(b, '.', 0) }

// Parse reads a number that fills b.
func Parse(b []byte) (v float64, ok bool) {
	v, n := scan(b, '.', 0)
	return v, n > 0 && n == len(b)
}

// scan is Scan with a choice of decimal mark. It multiplies by 10^shift before it rounds.
func scan(b []byte, mark byte, shift int) (v float64, n int) {
	start := 0
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		start = 1
	}
	mantissa, i := digits(b, start, 0)
	count, decimals := i-start, 0
	if i < len(b) && b[i] == mark {
		point := i + 1
		mantissa, i = digits(b, point, mantissa)
		decimals = i - point
		count += decimals
	}
	if count == 0 {
		return 0, 0
	}
	n = i
	if i < len(b) && b[i]|0x20 == 'e' {
		e, length := exponent(b[i+1:])
		if length > 0 {
			shift, n = shift+e, i+1+length
		}
	}
	for j := start; count > 19 && j < i && (b[j] == '0' || b[j] == mark); j++ {
		if b[j] == '0' {
			count-- // leading zeros did not overflow the mantissa
		}
	}
	if k := decimals - shift; count <= 19 && 0 <= k && k < len(powersOfFive) {
		v = divide(mantissa, k)
	} else {
		v = slow(b[start:i], mark, shift)
	}
	if b[0] == '-' {
		v = -v
	}
	return v, n
}

// digits appends the decimal digits at b[i:] to m, eight at a time while it can. m wraps round past 19 digits.
func digits(b []byte, i int, m uint64) (uint64, int) {
	const ones = 0x0101010101010101
	for ; i+8 <= len(b); i += 8 {
		w := binary.LittleEndian.Uint64(b[i:]) ^ '0'*ones
		if (w|(w+6*ones))&(0xf0*ones) != 0 {
			break
		}
		w = (w*10 + w>>8) & 0x00ff00ff00ff00ff
		w = (w*100 + w>>16) & 0x0000ffff0000ffff
		m = m*1e8 + (w*10000+w>>32)&0xffffffff
	}
	for ; i < len(b) && b[i]-'0' <= 9; i++ {
		m = m*10 + uint64(b[i]-'0')
	}
	return m, i
}

// exponent reads a signed integer, which it stops growing far beyond the range of float64.
func exponent(b []byte) (e, n int) {
	start := 0
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		start = 1
	}
	for n = start; n < len(b) && b[n]-'0' <= 9; n++ {
		e = min(e*10+int(b[n]-'0'), 1e8)
	}
	if n == start {
		return 0, 0
	}
	if b[0] == '-' {
		e = -e
	}
	return e, n
}

// divide rounds m / 10^k. The quotient has at least 63 bits, of which float64 keeps 53, so setting its last bit for a
// remainder makes the conversion round it as it would the exact value.
func divide(m uint64, k int) float64 {
	if m == 0 || k == 0 {
		return float64(m)
	}
	d := powersOfFive[k]
	up, down := bits.LeadingZeros64(m), bits.LeadingZeros64(d)
	m, d = m<<up, d<<down
	q, r := bits.Div64(m>>1, m<<63, d)
	if r != 0 {
		q |= 1
	}
	return float64(int64(q>>1|q&1)) * math.Float64frombits(uint64(1023+down-up-62-k)<<52)
}

func slow(mantissa []byte, mark byte, shift int) float64 {
	s := make([]byte, 0, 64)
	for _, c := range mantissa {
		if c == mark {
			c = '.'
		}
		s = append(s, c)
	}
	s = strconv.AppendInt(append(s, 'e'), int64(shift), 10)
	v, _ := strconv.ParseFloat(string(s), 64) // the syntax is right, and out of range gives infinity
	return v
}

// Append writes the fewest digits that identify v, with an exponent only if v is very large or very small.
func Append(dst []byte, v float64) []byte {
	if a := math.Abs(v); a == 0 || 1e-6 <= a && a < 1e21 {
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, v, 'g', -1, 64)
}
