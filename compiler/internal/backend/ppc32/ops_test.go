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
