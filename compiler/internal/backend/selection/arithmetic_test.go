package selection

import (
	"math/big"
	"testing"
)

// A reciprocal errs first on the largest dividends next to a multiple.
func TestReciprocal(t *testing.T) {
	for _, wordBits := range []int{32, 64} {
		greatest := int64(1<<(wordBits-1) - 1)
		for d := int64(3); d > 0 && d <= greatest; d += 1 + d/500 {
			if d&(d-1) == 0 {
				continue
			}
			m, shift := Reciprocal(uint64(d), wordBits)
			top := greatest / d * d
			for _, x := range []int64{0, -1, d, -d, top, top - 1, -top, 1 - top, greatest, ^greatest} {
				product := new(big.Int).Mul(big.NewInt(x), new(big.Int).SetUint64(m))
				if got := product.Rsh(product, uint(wordBits+shift)).Int64() - x>>63; got != x/d || m>>wordBits != 0 {
					t.Fatalf("%d / %d gives %d", x, d, got)
				}
			}
		}
	}
}
