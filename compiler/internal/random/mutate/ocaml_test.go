//go:build host

package mutate

import (
	"path/filepath"
	"testing"
)

func TestMutantsGetTheVerdictsOfOCaml(t *testing.T) {
	var paths []string
	for _, name := range []string{
		"gadts_refine_types", "objects_and_classes", "polymorphic_variants", "first_class_modules", "recursive_modules", "functors_of_every_kind",
	} {
		paths = append(paths, filepath.Join("../../../../tests/programs", name+".ml"))
	}
	const count = 200
	outcome, err := Run(paths, 1, count)
	if err != nil || outcome.LeftOut != nil || outcome.Mutants < count || outcome.Refused == 0 || outcome.Refused == count {
		t.Fatalf("%d mutants, %d refused, without %v: %v", outcome.Mutants, outcome.Refused, outcome.LeftOut, err)
	}
	for _, d := range outcome.Differences {
		t.Errorf("%s\nocamlc: %v\nmlc: %v", d.Change, d.Theirs, d.Ours)
	}
}
