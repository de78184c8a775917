package gazelle

import (
	"log"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"
	"github.com/bazelbuild/buildtools/build"

	"rules_ml/compiler/imports"
)

// A target is a rule in the making.
type target struct {
	kind, name string
	old        *rule.Rule // nil for a new rule
	srcs       []string   // as they are written, unless fixed is set
	fixed      build.Expr // srcs that are more than a list, such as a glob
	files      []string   // what the srcs stand for
}

// needs is what a rule's sources say of its deps.
type needs struct {
	modules []string
	// known stay in deps. They are the old deps of a rule with a source that cannot be read.
	known build.Expr
}

func (*ml) GenerateRules(args language.GenerateArgs) (result language.GenerateResult) {
	targets, claimed := existingTargets(args)
	for _, file := range slices.Sorted(slices.Values(slices.Concat(args.RegularFiles, args.GenFiles))) {
		if isSource(file) && !claimed[file] {
			claimed[file] = true
			targets = place(file, targets, args)
		}
	}
	for _, t := range targets {
		r := rule.NewRule(t.kind, t.name)
		if t.fixed == nil && len(t.srcs) == 0 {
			result.Empty = append(result.Empty, r)
			continue
		}
		t.describe(r, args)
		result.Gen = append(result.Gen, r)
		result.Imports = append(result.Imports, t.scan(args.Dir))
	}
	return result
}

// existingTargets returns the ML rules that have srcs, less the files that are gone, and the files that any rule lists.
func existingTargets(args language.GenerateArgs) (targets []*target, claimed map[string]bool) {
	claimed = map[string]bool{}
	if args.File == nil {
		return nil, claimed
	}
	// This walk also reaches the calls of macros and comprehensions.
	build.Walk(args.File.File, func(e build.Expr, _ []build.Expr) {
		if assign, ok := e.(*build.AssignExpr); ok && build.FormatString(assign.LHS) == "srcs" {
			for _, file := range expand(assign.RHS, args.File, args.Dir) {
				claimed[file] = true
			}
		}
	})
	for _, r := range args.File.Rules {
		srcs := r.Attr("srcs")
		if srcs == nil || !slices.Contains([]string{libraryKind, binaryKind, testKind}, r.Kind()) {
			continue
		}
		t := &target{kind: r.Kind(), name: r.Name(), old: r, files: expand(srcs, args.File, args.Dir)}
		if items, ok := plainList(srcs); ok {
			gone := func(item string) bool { return isGone(item, args) }
			t.srcs, t.files = slices.DeleteFunc(items, gone), slices.DeleteFunc(t.files, gone)
		} else {
			t.fixed = srcs
		}
		targets = append(targets, t)
	}
	return targets, claimed
}

// isGone tells whether an item of srcs names a file of this package that is neither there nor generated.
func isGone(item string, args language.GenerateArgs) bool {
	if !isSource(item) || strings.Contains(item, ":") || strings.HasPrefix(item, "//") {
		return false
	}
	generates := func(r *rule.Rule) bool { return slices.Contains(expand(r.Attr("outs"), args.File, args.Dir), item) }
	_, err := os.Stat(filepath.Join(args.Dir, item))
	return os.IsNotExist(err) && !slices.Contains(args.GenFiles, item) && !slices.ContainsFunc(args.File.Rules, generates)
}

// place gives a file to the target that has the rest of its module, or else to the one that its name calls for.
func place(file string, targets []*target, args language.GenerateArgs) []*target {
	kind, name := libraryKind, path.Base(args.Rel)
	switch s := stem(file); {
	case strings.HasSuffix(s, "_test"):
		kind, name = testKind, s
	case s == "main" || strings.HasSuffix(s, "_main"):
		kind, name = binaryKind, s
	case args.Rel == "":
		name = "lib"
	case name == "main" || strings.HasSuffix(name, "_main") || strings.HasSuffix(name, "_test"):
		name += "_lib"
	}
	sameModule := func(other string) bool { return moduleOf(other) == moduleOf(file) }
	i := slices.IndexFunc(targets, func(t *target) bool { return slices.ContainsFunc(t.files, sameModule) })
	if i < 0 {
		i = slices.IndexFunc(targets, func(t *target) bool { return t.name == name })
	}
	if i < 0 {
		i, targets = len(targets), append(targets, &target{kind: kind, name: name})
	}
	if t := targets[i]; t.fixed != nil {
		log.Printf("%s is in no rule: the srcs of %s are not a plain list", path.Join(args.Rel, file), t.name)
	} else {
		t.srcs, t.files = append(t.srcs, file), append(t.files, file)
	}
	return targets
}

func (t *target) describe(r *rule.Rule, args language.GenerateArgs) {
	if t.fixed != nil {
		r.SetAttr("srcs", unchanged{t.fixed})
	} else {
		r.SetAttr("srcs", t.srcs)
	}
	if expected := t.name + ".expected"; t.kind == testKind && slices.Contains(args.RegularFiles, expected) {
		r.SetAttr("expected", expected)
	}
	if t.old == nil && t.kind == libraryKind && (args.File == nil || !args.File.HasDefaultVisibility()) {
		r.SetAttr("visibility", []string{"//visibility:public"})
	}
}

// scan lists the modules that the target's files name and do not define.
func (t *target) scan(dir string) (n needs) {
	unread := len(t.files) == 0 || slices.ContainsFunc(t.srcs, func(item string) bool { return !isSource(item) })
	defined := map[string]bool{}
	for _, file := range t.files {
		defined[moduleOf(file)] = true
		text, err := os.ReadFile(filepath.Join(dir, file))
		var modules []string
		if err == nil {
			modules, err = imports.Scan(filepath.Join(dir, file), text)
		}
		if err != nil && !os.IsNotExist(err) {
			log.Print(err)
		}
		unread = unread || err != nil
		n.modules = append(n.modules, modules...)
	}
	slices.Sort(n.modules)
	n.modules = slices.DeleteFunc(slices.Compact(n.modules), func(module string) bool { return defined[module] })
	if t.old != nil {
		if _, plain := plainList(t.old.Attr("deps")); unread || !plain {
			n.known = t.old.Attr("deps")
		}
	}
	return n
}
