package explore

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pipeline"
)

var morePrograms = flag.String("programs", "", "a folder of more programs for TestCorpus, each a folder of sources")

const corpusFolder = "../../../tests/corpus"

func sourcesAt(paths ...string) (sources []pipeline.Source) {
	for _, path := range paths {
		sources = append(sources, pipeline.Source{Path: filepath.Base(path), Data: must(os.ReadFile(path))})
	}
	return sources
}

// corpus gives the files of each program. Those that Coq extracts are there only under Bazel.
func corpus() map[string][]string {
	programs := map[string][]string{}
	for _, path := range must(filepath.Glob(corpusFolder + "/*/*.ml")) {
		name := strings.TrimSuffix(path, ".ml")
		if name, extracted := strings.CutSuffix(name, "_x"); extracted {
			programs[filepath.Base(name)] = []string{path, path + "i", name + "_main.ml"}
		} else if !strings.HasSuffix(name, "_main") {
			programs[filepath.Base(name)] = []string{path}
		}
	}
	if *morePrograms != "" {
		for _, folder := range must(filepath.Glob(*morePrograms + "/*")) {
			programs[filepath.Base(folder)] = must(filepath.Glob(folder + "/*.ml"))
		}
	}
	return programs
}

// isWork reports whether a node does what some source asks for, as opposed to what only a pass needs.
func isWork(t *term.Term) bool {
	switch t.Op {
	case term.Apply, term.Call, term.If, term.Switch, term.Try, term.Loop, term.Block, term.Assign:
		return true
	default:
		return t.Op == term.Prim && t.Prim != prim.Captured && t.Prim != prim.Box
	}
}

// The program is compiled a second time with -g, where the library has origins too and so none may be missing.
func TestCorpus(t *testing.T) {
	programs := corpus()
	if len(programs) < 10 {
		t.Fatalf("only %d programs were found", len(programs))
	}
	for name, paths := range programs {
		t.Run(name, func(t *testing.T) {
			shown, debugged := options(true), &build.Builder{Options: options(true), Cache: cache.Open()}
			shown.Validate, debugged.Options.Validate, debugged.Options.Debug = false, false, true
			x := exploreWith(shown, sourcesAt(paths...)...)
			left := map[*entry]bool{}
			for _, f := range must(debugged.Modules(must(debugged.Check(sourcesAt(paths...))), chain.Fminor))[0].Term.Funcs {
				term.Walk(f.Body, func(node *term.Term) {
					if isWork(node) && node.Pos == nil && !isInitialiser(f.Name) && f.Name != layout.MainSymbol {
						t.Errorf("%s has a node with no origin: %v %v", f.Name, node.Op, node.Prim)
					}
					for p := node.Pos; p != nil && isWork(node); p = p.Call {
						left[x.entryOf(p)] = true
					}
				})
			}
			if delete(left, nil); len(left) == 0 {
				t.Error("no function has a node left")
			}
			for e := range left {
				for _, l := range x.Listings[slices.Index(x.Listings, x.listing("optimised")):] {
					if v := l.Views[e.id]; v == nil {
						t.Errorf("%s has a node in Fminor, and is gone in %s: %v", e.Name, l.Name, e.Gone)
					} else if v.Own == 0 && len(v.Lit) == 0 && l.Name == "fminor" {
						t.Errorf("%s has no line of Fminor", e.Name)
					}
				}
			}
		})
	}
}
