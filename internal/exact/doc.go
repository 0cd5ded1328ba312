// Package exact holds points and the predicates on which every decision rests.
//
// A predicate returns the true sign of a polynomial in its coordinates, for any finite float64 values of at most
// [MaxInternal], denormals included. It works in stages, and stops at the first that is sure:
//
//  1. A filter evaluates the polynomial in float64 and compares it with a bound on the rounding error.
//  2. If no operation rounded, as on a lattice, the float64 value is the true one.
//  3. The polynomial is evaluated in wide integers on the stack.
//
// No stage allocates. [Number] serves rarer polynomials of higher degree, and does.
//
// The bounds count each rounding as a relative error of u = 2^-53, and add [tiny] for products that underflow. Products
// are written float64(a*b), which forbids the compiler to fuse them with a sum.
package exact

const (
	// MaxInternal is the largest magnitude that predicates take. It leaves room for frames round the input.
	MaxInternal = 0x1p110

	u = 0x1p-53

	// tiny exceeds what underflow can cost: 2^-1074 a product, times two later factors of at most 2^111 each.
	tiny = 0x1p-800
)

func sign(v float64) int {
	switch {
	case v > 0:
		return 1
	case v < 0:
		return -1
	}
	return 0
}
