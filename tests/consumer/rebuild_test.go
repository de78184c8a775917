//go:build consumer

package consumer

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// rebuild replaces some text of a file, builds //NAME:app again, and lists what ran as "TARGET MNEMONIC STEM".
// Validation is left out: it follows the passes.
func rebuild(t *testing.T, file, before, after string, flags ...string) (ran []string) {
	t.Helper()
	build := append([]string{"build", "//" + filepath.Dir(file) + ":app"}, flags...)
	shared.bazel(t, build...)
	text := read(t, shared.root, file)
	mustContain(t, text, before)
	shared.write(t, files{file: strings.ReplaceAll(text, before, after)})
	for _, s := range shared.spawns(t, build...) {
		_, target, _ := strings.Cut(s.TargetLabel, ":")
		switch stem, _, _ := strings.Cut(filepath.Base(s.ActualOutputs[0].Path), "."); {
		case s.Mnemonic == "MlTypecheck":
			ran = append(ran, target+" MlTypecheck")
		case s.Mnemonic != "MlValidate" && !strings.Contains(s.TargetLabel, "//toolchain"):
			ran = append(ran, target+" "+s.Mnemonic+" "+stem)
		}
	}
	slices.Sort(ran)
	return ran
}

const (
	frontPasses = "MlNumber MlUncurry "
	backPasses  = "MlClosure MlMonadic MlRoots MlCminor MlCodegen MlAssemble"
)

func passes(target, mnemonics, stem string) (ran []string) {
	for mnemonic := range strings.FieldsSeq(mnemonics) {
		ran = append(ran, target+" "+mnemonic+" "+stem)
	}
	return ran
}

func sorted(lists ...[]string) []string { return slices.Sorted(slices.Values(slices.Concat(lists...))) }

var relink = []string{"app MlLink app"}

func TestACommentOrALocalNameRerunsOnlyTheTypeChecker(t *testing.T) {
	for _, mode := range []string{"fastbuild", "opt"} {
		shared.write(t, program("comment"))
		mustEqual(t, "a comment", rebuild(t, "comment/middle.ml", "let total", "(* Adds up. *)\n\nlet total", "-c", mode), []string{"middle MlTypecheck"})
		mustEqual(t, "a comment in an interface", rebuild(t, "comment/middle.mli", "val", "(** Adds up. *)\nval", "-c", mode), []string{"middle MlTypecheck"})
		mustEqual(t, "a local", rebuild(t, "comment/base.ml", "product", "outcome", "-c", mode), []string{"base MlTypecheck"})
	}
}

func TestAChangedBodyRecompilesOnlyItsModule(t *testing.T) {
	shared.write(t, program("body"))
	want := sorted([]string{"base MlTypecheck"}, passes("base", frontPasses+backPasses, "base"), relink)
	mustEqual(t, "a body", rebuild(t, "body/base.ml", "factor * x", "factor + x"), want)
	mustEqual(t, "a moved assert", rebuild(t, "body/base.ml", "let scale", "\nlet scale"), want)
	if got := shared.bazel(t, "run", "//body:app"); got != "28\n" {
		t.Errorf("the edited program prints %q", got)
	}
}

func TestSettingsRerunNoEarlierPass(t *testing.T) {
	const app = `name = "app",`
	for _, mode := range []string{"fastbuild", "opt"} {
		shared.write(t, program("settings"))
		mustEqual(t, "gc in "+mode, rebuild(t, "settings/BUILD.bazel", app, app+` gc = "copying",`, "-c", mode), relink)
		want := sorted(passes("app", "MlCps "+backPasses, "program"), relink)
		if mode == "fastbuild" {
			for _, module := range []string{"base", "other", "middle", "main"} {
				want = sorted(want, passes("app", "MlCps "+backPasses, module))
			}
		}
		mustEqual(t, "cps in "+mode, rebuild(t, "settings/BUILD.bazel", app, app+` cps = "naive",`, "-c", mode), want)
	}
}

func TestModesShareTheFrontPassesUnderPathMapping(t *testing.T) {
	shared.write(t, program("mapped"))
	test := []string{"test", "//mapped:test", "--experimental_output_paths=strip", "--disk_cache=" + t.TempDir()}
	shared.bazel(t, test...)
	shares := 0
	for _, s := range shared.spawns(t, append(test, "-c", "opt")...) {
		if s.Mnemonic == "MlTypecheck" || strings.Contains(frontPasses, s.Mnemonic) {
			shares++
			if !s.CacheHit {
				t.Errorf("%s of %s ran again", s.Mnemonic, s.TargetLabel)
			}
		}
	}
	if shares != 3+2*4 {
		t.Errorf("%d front actions for three libraries and four modules", shares)
	}
}
