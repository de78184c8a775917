package ppc32

import (
	"math"
	"testing"
)

func TestContiguous(t *testing.T) {
	for mask, want := range map[uint32]bool{0: false, 1: true, 5: false, 0xff0: true, 0xf000000f: true, 0xf00f000f: false, 1 << 31: true, math.MaxUint32: true} {
		if contiguous(mask) != want {
			t.Errorf("contiguous(%#x) should be %v", mask, want)
		}
	}
}

// A reciprocal errs first on the largest dividends next to a multiple.
func TestReciprocal(t *testing.T) {
	for d := int64(3); d <= math.MaxInt32; d += 1 + d/2000 {
		if d&(d-1) == 0 {
			continue
		}
		m, shift := reciprocal(uint32(d))
		top := math.MaxInt32 / d * d
		for _, x := range []int64{0, -1, d, -d, top, top - 1, -top, 1 - top, math.MaxInt32, math.MinInt32} {
			if got := x*int64(m)>>(32+shift) - x>>63; got != x/d {
				t.Fatalf("%d / %d gives %d", x, d, got)
			}
		}
	}
}
