package brute

import "math/big"

// A polynomial lists its coefficients from the constant up.
type polynomial []*big.Rat

// linear has the given values at 0 and at 1.
func linear(at0, at1 *big.Rat) polynomial { return polynomial{at0, sub(at1, at0)} }

// plus is p + q, without zeros at its end.
func (p polynomial) plus(q polynomial) polynomial {
	if len(p) < len(q) {
		p, q = q, p
	}
	sum := append(polynomial(nil), p...)
	for i, c := range q {
		sum[i] = add(sum[i], c)
	}
	for len(sum) > 0 && sum[len(sum)-1].Sign() == 0 {
		sum = sum[:len(sum)-1]
	}
	return sum
}

func (p polynomial) minus(q polynomial) polynomial {
	return p.plus(q.times(polynomial{big.NewRat(-1, 1)}))
}

// term is c times the nth power.
func term(c *big.Rat, n int) polynomial {
	p := make(polynomial, n, n+1)
	for i := range p {
		p[i] = new(big.Rat)
	}
	return append(p, c)
}

func (p polynomial) times(q polynomial) (product polynomial) {
	for i, a := range p {
		for j, b := range q {
			product = product.plus(term(mul(a, b), i+j))
		}
	}
	return product
}

// signs returns the sign of p at 0 and at 1.
func (p polynomial) signs() [2]int {
	sum := new(big.Rat)
	for _, c := range p {
		sum.Add(sum, c)
	}
	return [2]int{append(p[:len(p):len(p)], sum)[0].Sign(), sum.Sign()}
}

// positive reports whether p is above 0 all the way from 0 to 1, by Sturm's theorem.
func (p polynomial) positive() bool {
	last := [2]int{1, 1}
	if p.signs() != last {
		return false
	}
	var next polynomial
	for i, c := range p[1:] {
		next = append(next, mul(c, big.NewRat(int64(i+1), 1)))
	}
	var changes [2]int
	for len(next) > 0 {
		for end, sign := range next.signs() {
			if sign == -last[end] {
				last[end], changes[end] = sign, changes[end]+1
			}
		}
		for len(p) >= len(next) {
			p = p.minus(next.times(term(new(big.Rat).Quo(p[len(p)-1], next[len(next)-1]), len(p)-len(next))))
		}
		p, next = next, polynomial{}.minus(p)
	}
	return changes[0] == changes[1]
}
