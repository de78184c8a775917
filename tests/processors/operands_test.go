package processors

import (
	"math"
	"math/big"
	"math/rand/v2"
)

type pair struct{ a, b float64 }

// edgePairs gives every pair of the numbers around each boundary of the format, and of the range of words.
func edgePairs() (pairs []pair) {
	var edges []float64
	for _, exponent := range []uint64{0, 1, 2, 511, 512, 970, 1022, 1023, 1024, 1053, 1054, 1075, 1535, 1536, 2045, 2046, 2047} {
		for _, fraction := range []uint64{0, 1, 1 << 22, 1 << 31, 1 << 32, 1 << 51, 1<<52 - 1} {
			x := math.Float64frombits(exponent<<52 | fraction)
			edges = append(edges, x, -x)
		}
	}
	for _, a := range edges {
		for _, b := range edges {
			pairs = append(pairs, pair{a, b})
		}
	}
	return pairs
}

// randomPairs favours long runs of equal bits, near exponents, and results at the ends of the range.
func randomPairs(count int) (pairs []pair) {
	r := rand.New(rand.NewPCG(1, 2))
	number := func(exponent int) float64 {
		fraction := r.Uint64()
		if r.IntN(2) == 0 {
			from, to := r.IntN(53), r.IntN(53)
			fraction = 1<<from - 1<<to ^ r.Uint64N(2)<<r.IntN(52)
		}
		return math.Float64frombits(r.Uint64N(2)<<63 | uint64(min(max(exponent, 0), 2046))<<52 | fraction&(1<<52-1))
	}
	for range count {
		e := [...]int{r.IntN(2047), 1000 + r.IntN(60), r.IntN(60) - 30}[r.IntN(3)]
		near := r.IntN(131) - 65>>r.IntN(7)
		pairs = append(pairs, pair{number(e), number([...]int{e, e + near, 1023 - e + near, e + 1023 + near, 3069 - e + near, r.IntN(2047)}[r.IntN(6)])})
	}
	return pairs
}

// hardRoots gives the doubles whose roots lie nearest to a tie: those that are m² - d for an odd m of 54 bits and a small d.
// The root is then about d 2^-109 of itself away from the tie.
func hardRoots() (pairs []pair) {
	for d := int64(-4095); d < 4096; d += 8 {
		// Only a d that is 1 modulo 8 is a square. Its root is found a bit at a time.
		root := uint64(1)
		for bit := 3; bit < 56; bit++ {
			root |= (root*root - uint64(d)) >> bit & 1 << (bit - 1)
		}
		for _, m := range []uint64{root, -root} {
			x := new(big.Int).SetUint64(m&(1<<53-1) | 1<<53)
			if value, accuracy := x.Sub(x.Mul(x, x), big.NewInt(d)).Float64(); accuracy == big.Exact {
				pairs = append(pairs, pair{value, 1}, pair{math.Ldexp(value, -1000), 1}, pair{math.Ldexp(value, 900), 1})
			}
		}
	}
	return pairs
}
