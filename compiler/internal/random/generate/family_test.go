package generate

import (
	"strings"
	"testing"
)

func TestBatchesHoldEachSeedOnceAndOneFamily(t *testing.T) {
	next := uint64(1030)
	for _, batch := range (Span{next, 500}).Batches(70) {
		if batch.First != next || batch.Count > 70 {
			t.Fatalf("%v follows seed %d", batch, next-1)
		}
		for ; next < batch.First+batch.Count; next++ {
			if FamilyOf(next) != FamilyOf(batch.First) {
				t.Errorf("seed %d is of another family than %v", next, batch)
			}
		}
	}
	if next != 1530 {
		t.Errorf("the batches end before %d", next)
	}
}

// Another cast would hide the faults that need none, or only that one.
func TestAFamilyCastsInItsOwnWayAlone(t *testing.T) {
	for run := range uint64(44) {
		source, family := Source(Range(run*runLength, 15)...), FamilyOf(run*runLength)
		for _, cast := range append([]string{magic}, otherCasts...) {
			if strings.Contains(source, cast) != (cast == family.Cast) {
				t.Errorf("the family %+v and the cast %s", family, cast)
			}
		}
		if family.Cast == "" && strings.Contains(source, "Obj.") {
			t.Errorf("run %d uses Obj", run)
		}
	}
}
