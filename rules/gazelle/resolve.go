package gazelle

import (
	"log"
	"path/filepath"
	"slices"

	"github.com/bazel-contrib/bazel-gazelle/v2/label"
	"github.com/bazel-contrib/bazel-gazelle/v2/resolve"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/config"
	"github.com/bazelbuild/bazel-gazelle/repo"
	indexing "github.com/bazelbuild/bazel-gazelle/resolve"

	"rules_ml/compiler/imports"
)

type ruleIndex = indexing.RuleIndex //nolint:staticcheck // The interface that Gazelle asks of a language still names it.

var testLibrary = label.New("rules_ml", "testing", "testing")

// Imports tells Gazelle's index which modules a library defines.
func (*ml) Imports(_ *config.Config, r *rule.Rule, file *rule.File) (specs []resolve.ImportSpec) {
	if r.Kind() != libraryKind {
		return nil
	}
	for _, name := range expand(r.Attr("srcs"), file, filepath.Dir(file.Path)) {
		if spec := (resolve.ImportSpec{Lang: languageName, Imp: moduleOf(name)}); !slices.Contains(specs, spec) {
			specs = append(specs, spec)
		}
	}
	return specs
}

// Resolve sets a rule's deps.
func (*ml) Resolve(c *config.Config, index *ruleIndex, _ *repo.RemoteCache, r *rule.Rule, scanned any, from label.Label) {
	n := scanned.(needs)
	deps, plain := plainList(n.known)
	if n.known != nil && !plain {
		r.SetAttr("deps", unchanged{n.known})
		return
	}
	for _, module := range n.modules {
		if library, ok := libraryOf(module, c, index, from); ok && !library.Equal(from) {
			deps = append(deps, library.Rel(from.Repo, from.Pkg).String())
		}
	}
	if len(deps) > 0 {
		slices.Sort(deps)
		r.SetAttr("deps", slices.Compact(deps))
	}
}

// libraryOf finds a module's library. It is no fault if there is none: the name may come from an open.
func libraryOf(module string, c *config.Config, index *ruleIndex, from label.Label) (label.Label, bool) {
	spec := resolve.ImportSpec{Lang: languageName, Imp: module}
	if chosen, ok := resolve.FindRuleWithOverride(c, spec, languageName); ok {
		return chosen, true
	}
	var near, far []label.Label
	for _, found := range index.FindRulesByImportWithConfig(c, spec, languageName) {
		if found.Label.Pkg == from.Pkg {
			near = append(near, found.Label)
		} else if !imports.IsStandard(module) { // Coq's List in one corner must not replace OCaml's everywhere.
			far = append(far, found.Label)
		}
	}
	if len(near) == 0 {
		near = far
	}
	switch {
	case len(near) == 1:
		return near[0], true
	case len(near) > 1:
		log.Printf("%s: the module %s is in each of %v. Choose with: # gazelle:resolve ml %s LABEL", from, module, near, module)
		return label.NoLabel, false
	}
	return testLibrary, module == "Testing"
}
