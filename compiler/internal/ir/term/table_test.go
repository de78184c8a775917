package term

import "testing"

func TestATableKeepsEachValueAsItGrows(t *testing.T) {
	vars := NewVars(1000)
	for _, table := range []Table[int]{{}, NewTable[int](0), NewTable[int](7)} {
		for i, v := range vars {
			if table.Get(v) != 0 || table.Get(nil) != 0 {
				t.Fatalf("variable %d has a value before it is given one", i)
			}
			table.Set(v, i)
			*table.At(vars[i/2])++
		}
		for i, v := range vars {
			want := i
			if i < len(vars)/2 {
				want += 2
			}
			if got := table.Get(v); got != want || table.Len() != len(vars) {
				t.Fatalf("variable %d of %d has %d, want %d", i, table.Len(), got, want)
			}
		}
	}
}
