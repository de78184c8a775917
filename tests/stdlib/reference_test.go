package stdlib

import (
	"math/big"
	"sync"
)

// The elementary functions by their series, in enough bits to reduce the largest
// float modulo pi and still have hundreds left.
const (
	workingBits = 1500
	seriesBits  = 200
)

type exact = *big.Float

func of(x float64) exact     { return new(big.Float).SetPrec(workingBits).SetFloat64(x) }
func add(a, b exact) exact   { return of(0).Add(a, b) }
func sub(a, b exact) exact   { return of(0).Sub(a, b) }
func mul(a, b exact) exact   { return of(0).Mul(a, b) }
func div(a, b exact) exact   { return of(0).Quo(a, b) }
func neg(a exact) exact      { return of(0).Neg(a) }
func root(a exact) exact     { return of(0).Sqrt(a) }
func half(a exact) exact     { return mul(a, of(0.5)) }
func whole(a exact) *big.Int { n, _ := a.Int(nil); return n }

// series sums weight(n) * term(n), where term(n) = term(n-1) * ratio / divisor(n),
// until the terms are that many bits below the sum.
func series(first, ratio exact, bits int, divisor, weight func(n float64) float64) exact {
	sum, term := first, first
	for n := 1.0; term.Sign() != 0 && term.MantExp(nil) > sum.MantExp(nil)-bits; n++ {
		term = div(mul(term, ratio), of(divisor(n)))
		sum = add(sum, div(term, of(weight(n))))
	}
	return sum
}

func one(float64) float64   { return 1 }
func odd(n float64) float64 { return 2*n + 1 }

func atanSeries(x exact, bits int) exact  { return series(x, neg(mul(x, x)), bits, one, odd) }
func atanhSeries(x exact, bits int) exact { return series(x, mul(x, x), bits, one, odd) }

var (
	pi = sync.OnceValue(func() exact {
		return mul(of(4), add(atanSeries(of(0.5), workingBits), atanSeries(div(of(1), of(3)), workingBits)))
	})
	ln2 = sync.OnceValue(func() exact { return mul(of(2), atanhSeries(div(of(1), of(3)), workingBits)) })
)

func exp(x exact) exact {
	k := whole(div(x, ln2()))
	r := sub(x, mul(ln2(), of(0).SetInt(k)))
	lessOne := series(r, r, seriesBits, func(n float64) float64 { return n + 1 }, one)
	return of(0).SetMantExp(add(lessOne, of(1)), int(k.Int64()))
}

func ln(x exact) exact {
	k := mul(x, of(0.75)).MantExp(nil)
	m := of(0).SetMantExp(x, -k)
	if m.Cmp(of(0.7)) < 0 {
		k, m = k-1, add(m, m)
	}
	return add(mul(of(float64(k)), ln2()), mul(of(2), atanhSeries(div(sub(m, of(1)), add(m, of(1))), seriesBits)))
}

func sin(x exact) exact {
	turns := whole(div(x, pi()))
	r := sub(x, mul(pi(), of(0).SetInt(turns)))
	if turns.Bit(0) == 1 {
		r = neg(r)
	}
	return series(r, neg(mul(r, r)), seriesBits, func(n float64) float64 { return 2 * n * odd(n) }, one)
}

func cos(x exact) exact { return sin(add(x, half(pi()))) }

// angle halves the angle of (x, y) three times, by adding the radius to x.
func angle(y, x exact) exact {
	for range 3 {
		x = add(x, root(add(mul(x, x), mul(y, y))))
	}
	return mul(of(8), atanSeries(div(y, x), seriesBits))
}

func sinh(x exact) exact      { return half(sub(exp(x), exp(neg(x)))) }
func cosh(x exact) exact      { return half(add(exp(x), exp(neg(x)))) }
func otherSide(x exact) exact { return root(sub(of(1), mul(x, x))) }

// erfc is by the asymptotic series where even the bits of erf leave too few.
func erfc(x exact) exact {
	if x.Cmp(of(20)) < 0 {
		return sub(of(1), erf(x))
	}
	ratio := div(of(-0.5), mul(x, x))
	sum, term := of(1), of(1)
	for n := range 50 {
		term = mul(term, mul(ratio, of(odd(float64(n)))))
		sum = add(sum, term)
	}
	return div(mul(sum, exp(neg(mul(x, x)))), mul(x, root(pi())))
}

// erf keeps all its bits, since erfc is what they leave of 1.
func erf(x exact) exact {
	sum := series(x, neg(mul(x, x)), workingBits-100, func(n float64) float64 { return n }, odd)
	return div(add(sum, sum), root(pi()))
}
