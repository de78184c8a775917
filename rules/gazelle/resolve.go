package gazelle

import (
	"io/fs"
	"log"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/bazel-contrib/bazel-gazelle/v2/label"
	"github.com/bazel-contrib/bazel-gazelle/v2/resolve"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/config"
	"github.com/bazelbuild/bazel-gazelle/repo"
	indexing "github.com/bazelbuild/bazel-gazelle/resolve"

	"rules_ml/compiler/imports"
	"rules_ml/lib"
)

type ruleIndex = indexing.RuleIndex //nolint:staticcheck // The interface that Gazelle asks of a language still names it.

// Imports tells Gazelle's index which modules a library defines. For a namespace, it also gives Foo.Util and the like.
func (l *ml) Imports(c *config.Config, r *rule.Rule, file *rule.File) (specs []resolve.ImportSpec) {
	switch r.Kind() {
	case coqLibraryKind:
		l.coqModules.add(r, file, label.New(c.RepoName, file.Pkg, r.Name()))
	case coqImportKind:
		specs = append(specs, resolve.ImportSpec{Lang: coqWord, Imp: r.AttrString("logical_path")})
	case libraryKind:
		if items, plain := plainList(r.Attr("srcs")); r.Attr("srcs") != nil && (!plain || slices.ContainsFunc(items, isLabel)) {
			l.mayHaveMore[label.New("", file.Pkg, r.Name())] = true
		}
		prefix := r.AttrString("namespace")
		if prefix != "" {
			specs, prefix = append(specs, mlSpec(prefix)), prefix+"."
		}
		for _, name := range append(expand(r.Attr("srcs"), file, filepath.Dir(file.Path)), guessOutputs(r, file)...) {
			if spec := mlSpec(prefix + moduleOf(name)); !isCoq(name) && !slices.Contains(specs, spec) {
				specs = append(specs, spec)
			}
		}
	}
	return specs
}

func mlSpec(module string) resolve.ImportSpec {
	return resolve.ImportSpec{Lang: languageName, Imp: module}
}

// Resolve sets a rule's deps.
func (l *ml) Resolve(c *config.Config, index *ruleIndex, _ *repo.RemoteCache, r *rule.Rule, scanned any, from label.Label) {
	if deps, is := scanned.(settled); is {
		if len(deps) > 0 {
			r.SetAttr("deps", []string(deps))
		}
		return
	}
	n := scanned.(needs)
	deps, plain := plainList(n.old)
	if n.old != nil && !plain {
		r.SetAttr("deps", unchanged{n.old})
		return
	}
	libraries, complete := l.coqLibraries(n, c, index, from)
	var old []label.Label
	for _, dep := range deps {
		library, _ := label.Parse(dep) // One that is malformed is no library's.
		old = append(old, library.Abs("", from.Pkg))
	}
	unknown := false
	for _, module := range slices.Sorted(maps.Keys(n.modules)) {
		has := func(opened string) bool {
			return len(index.FindRulesByImportWithConfig(c, mlSpec(opened+"."+module), languageName)) > 0
		}
		if slices.ContainsFunc(n.modules[module], has) {
			continue
		}
		if library, ok := libraryOf(module, old, c, index, from); ok {
			libraries = append(libraries, library)
		} else if !imports.IsStandard(module) {
			unknown = true
		}
	}
	if complete && !n.unread {
		deps = slices.DeleteFunc(deps, func(dep string) bool {
			library, _ := label.Parse(dep)
			return !unknown || !l.mayHaveMore[library.Abs("", from.Pkg)]
		})
	}
	for _, library := range libraries {
		if !library.Equal(from) {
			deps = append(deps, library.Rel(from.Repo, from.Pkg).String())
		}
	}
	if len(deps) > 0 {
		slices.Sort(deps)
		r.SetAttr("deps", slices.Compact(deps))
	}
}

// libraryOf finds a module's library, and of several takes one among the old deps.
// It is no fault if there is none: the name may come from an open.
func libraryOf(module string, old []label.Label, c *config.Config, index *ruleIndex, from label.Label) (label.Label, bool) {
	spec := mlSpec(module)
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
	isOld := func(library label.Label) bool { return slices.Contains(old, label.New("", library.Pkg, library.Name)) }
	if i := slices.IndexFunc(near, isOld); i >= 0 {
		return near[i], true
	}
	switch {
	case len(near) == 1:
		return near[0], true
	case len(near) > 1:
		log.Printf("%s: the module %s is in each of %v. Choose with: # gazelle:resolve ml %s LABEL", from, module, near, module)
		return label.NoLabel, false
	}
	return bundledLibrary(module)
}

// bundledLibrary finds the library of rules_ml that has a module.
func bundledLibrary(module string) (label.Label, bool) {
	if module == menhirLib {
		return label.New("rules_ml", "lib", "menhir"), true
	}
	files, _ := fs.Glob(lib.Files, "*/*") // The pattern is well formed.
	for _, file := range files {
		if moduleOf(file) == module {
			return label.New("rules_ml", "lib", path.Dir(file)), true
		}
	}
	return label.New("rules_ml", "testing", "testing"), module == "Testing"
}
