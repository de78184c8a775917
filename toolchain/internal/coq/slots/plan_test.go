package slots

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"rules_ml/toolchain/internal/coq"
)

// rows is the function of that name in rules/private/coq/slots.bzl, with narrower rows.
func rows(count int) []int {
	if count == 0 {
		return nil
	}
	return slices.Concat(rows(count/2), []int{min(count, 4)}, rows(count-count/2-1))
}

func library(t *testing.T, texts ...string) (l Library) {
	t.Chdir(t.TempDir())
	for i, text := range texts {
		name := fmt.Sprintf("F%d.v", i)
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		l.Sources = append(l.Sources, coq.Source{Path: name, Name: name})
	}
	return l
}

func TestEachFileGetsItsOwnSlotInARowAfterWhatItRequires(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		order, density := random.Perm(1+random.IntN(24)), 1+random.IntN(12)
		texts, requires := make([]string, len(order)), map[int][]int{}
		for i, file := range order {
			for _, earlier := range order[:i] {
				if random.IntN(density) == 0 {
					texts[file] += fmt.Sprintf("Require F%d.\n", earlier)
					requires[file] = append(requires[file], earlier)
				}
			}
		}
		var rowOf []int
		for row, width := range rows(len(order)) {
			rowOf = append(rowOf, slices.Repeat([]int{row}, width)...)
		}
		tasks, err := library(t, texts...).Plan(rows(len(order)))
		if err != nil {
			t.Fatal(err, texts)
		}
		taken := map[int]bool{}
		for file, task := range tasks {
			if taken[task.Slot] || slices.ContainsFunc(requires[file], func(r int) bool { return rowOf[tasks[r].Slot] >= rowOf[task.Slot] }) {
				t.Fatalf("F%d has slot %d in %+v", file, task.Slot, tasks)
			}
			taken[task.Slot] = true
		}
	}
}

func TestIndependentFilesShareARow(t *testing.T) {
	tasks, err := library(t, "", "", "").Plan([]int{1, 3, 1})
	if err != nil || tasks[0].Slot != 1 || tasks[2].Slot != 3 {
		t.Errorf("got %+v, %v", tasks, err)
	}
}

func TestALoadedFilesRequiresCount(t *testing.T) {
	tasks, err := library(t, `Load "F1".`, "Load F0. Require F2.", "").Plan(rows(3))
	if err != nil || !slices.Equal(tasks[0].Requires, []string{"F2"}) || len(tasks[0].Siblings) != 1 {
		t.Errorf("got %+v, %v", tasks, err)
	}
}

func TestACycleIsShownAtItsRequire(t *testing.T) {
	_, err := library(t, "Require F1.", "Require F2.", "Require F3.", "\nRequire Import List F1.").Plan(rows(4))
	const want = `File "F3.v", line 2, characters 20-22:
Error: This Require makes a cycle: F3.v requires F1.v, which requires F2.v, which requires F3.v.`
	if err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
