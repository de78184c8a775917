package program_test

import (
	"slices"
	"sync"
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/naming"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/program"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

const source = `let unused x = x let table = hide [| 1 |] let dropped = (table, 2)
	let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
	let once n = Bool.to_int (even n) let () = show (once 2 + Bool.to_int (hide even 3))`

func own(defs []*program.Def) (names []string) {
	for _, d := range defs {
		if naming.UnitOf(d.Name) == "Test" && !naming.IsInternal(d.Name) {
			names = append(names, d.Name)
		}
	}
	slices.Sort(names)
	return names
}

func TestOnlyWhatAnEffectReachesStays(t *testing.T) {
	p := ot.Merge(ot.Units(t, source))
	if got, want := own(p.Defs()), []string{"Test.even", "Test.odd", "Test.once", "Test.table"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for _, d := range p.Functions() {
		if d.Name == "Test.even" && (d.Uses != 3 || d.Calls != 2) {
			t.Errorf("even has %d uses and %d calls", d.Uses, d.Calls)
		}
	}
}

func TestBottomUpVisitsWhatADefNamesFirst(t *testing.T) {
	p := ot.Merge(ot.Units(t, source))
	var lock sync.Mutex
	visited, groups := map[*program.Def]bool{}, 0
	p.BottomUp(func(d *program.Def) bool { return d.Name == "Test.once" }, func(group []*program.Def) {
		lock.Lock()
		defer lock.Unlock()
		for _, d := range group {
			visited[d] = true
		}
		for _, d := range group {
			if slices.ContainsFunc(d.Mentions(), func(other *program.Def) bool { return !visited[other] }) {
				t.Errorf("%s comes too early", d.Name)
			}
		}
		if names := own(group); len(group) == 2 && (slices.Equal(names, []string{"Test.even", "Test.odd"}) || slices.Equal(names, []string{"Test.once"})) {
			groups++
		}
	})
	if len(visited) != len(p.Defs()) || groups != 2 {
		t.Errorf("%d of %d defs were visited, and %d of the two pairs", len(visited), len(p.Defs()), groups)
	}
}

func TestAPanicReachesTheCallerOfForEach(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
	}()
	program.ForEach([]int{0, 1, 2, 3}, func(i int) { _ = make([]int, 2)[i] })
}
