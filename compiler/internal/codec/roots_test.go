package codec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"rules_ml/compiler/internal/wire"
)

func TestListsOfRootsNeverOverwriteEachOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	same := func(n int) int { return n }
	var written, read rootLists[int]
	var previous []int
	var want, got [][]int
	for fresh := range 5000 {
		next := slices.Clone(previous)
		from := []int{0, len(next), random.IntN(len(next) + 1)}[random.IntN(3)]
		next = slices.Replace(next, from, min(from+random.IntN(3), len(next)), []int{fresh, -fresh}[:random.IntN(3)]...)
		if random.IntN(4) == 0 && len(next) > 0 {
			next = next[:len(next)-1]
		}
		var w wire.Writer
		written.write(&w, 1, next, same)
		r := wire.NewReader(w.Data)
		got = append(got, read.read(&r, 1, same))
		want, previous = append(want, next), next
	}
	for i := range want {
		if !slices.Equal(got[i], want[i]) {
			t.Fatalf("list %d is %v, want %v", i, got[i], want[i])
		}
	}
}
