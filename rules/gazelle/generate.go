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

	"rules_ml/toolchain/coq/source"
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
	// modules gives, for each ML module that they name, the modules that are open wherever they do.
	modules map[string][]string

	requires []source.Require
	// own lists the rule's Coq modules, which are under logicalPath.
	own         []string
	logicalPath string

	// unread is set if a source cannot be read, so that the old deps must stay.
	unread bool
	old    build.Expr
}

// A pkg is a package in the making.
type pkg struct {
	language.GenerateArgs
	lang    *ml
	targets []*target
	claimed map[string]bool
	inDune  bool
	result  language.GenerateResult
}

// GenerateRules is called for a folder after those below it.
func (l *ml) GenerateRules(args language.GenerateArgs) language.GenerateResult {
	files := slices.Concat(args.RegularFiles, args.GenFiles, l.lent[path.Clean(args.Rel)])
	files = slices.Compact(slices.DeleteFunc(slices.Sorted(slices.Values(files)), func(file string) bool { return !isSource(file) }))
	inDune := l.inDuneProject(args)
	if inDune {
		files = l.leftByDune(args, files)
	}
	if (!inDune || !slices.Contains(args.RegularFiles, "dune")) && l.lends(args, files) {
		for _, file := range files {
			l.lent[path.Dir(args.Rel)] = append(l.lent[path.Dir(args.Rel)], path.Join(path.Base(args.Rel), file))
		}
		return language.GenerateResult{}
	}
	p := &pkg{GenerateArgs: args, lang: l, claimed: claims(args.File, args.Dir), inDune: inDune}
	p.readTargets()
	if p.dropGoneGrammars(); inDune {
		p.translateDune()
	}
	p.place(files)
	for _, t := range p.targets {
		p.describe(t)
	}
	if len(p.result.Gen) > 0 {
		l.packages[args.Rel] = true
	}
	return p.result
}

func (p *pkg) rules() []*rule.Rule {
	if p.File == nil {
		return nil
	}
	return p.File.Rules
}

// readTargets finds the rules that have srcs, and leaves out the files that are gone.
func (p *pkg) readTargets() {
	for _, r := range p.rules() {
		srcs := r.Attr("srcs")
		if srcs == nil || p.inDune && isFromDune(r) || !slices.Contains(mlKinds, r.Kind()) && !slices.Contains(coqKinds, r.Kind()) {
			continue
		}
		t := &target{kind: r.Kind(), name: r.Name(), old: r, files: expand(srcs, p.File, p.Dir)}
		t.files = slices.DeleteFunc(t.files, func(file string) bool { return isCoq(file) != t.isCoq() || p.isGone(file) })
		if items, ok := plainList(srcs); ok {
			t.srcs = slices.DeleteFunc(items, p.isGone)
		} else {
			t.fixed = srcs
		}
		p.targets = append(p.targets, t)
	}
}

func (t *target) isCoq() bool { return slices.Contains(coqKinds, t.kind) }

// isGone tells whether an item of srcs names a file that is neither in this package nor generated.
func (p *pkg) isGone(item string) bool {
	if !isSource(item) || strings.Contains(item, ":") || strings.HasPrefix(item, "//") {
		return false
	}
	for folder := path.Dir(item); folder != "." && folder != "/"; folder = path.Dir(folder) {
		if p.lang.packages[path.Join(p.Rel, folder)] {
			return true
		}
	}
	generates := func(r *rule.Rule) bool { return slices.Contains(expand(r.Attr("outs"), p.File, p.Dir), item) }
	_, err := os.Stat(filepath.Join(p.Dir, item))
	return crossesPackage(p.Dir, item) || os.IsNotExist(err) && !slices.Contains(p.GenFiles, item) && !slices.ContainsFunc(p.rules(), generates)
}

// place finds a rule for each file that has none. The ML library has first claim to the folder's name.
func (p *pkg) place(files []string) {
	for _, file := range files {
		switch {
		case p.claimed[file]:
		case isGrammar(file):
			p.placeGrammar(file)
		case isML(file) && !isStaleOutput(file, files):
			p.placeML(file, file)
		}
	}
	for _, file := range files {
		if isCoq(file) && !p.claimed[file] && p.lang.mappingOf(p.GenerateArgs).admits(file, p.GenerateArgs) {
			p.placeCoq(file)
		}
	}
}

// named returns the target of that name, which may be new. If another sort of rule has the name, it gets a suffix.
func (p *pkg) named(kind, name, suffix string) *target {
	t := &target{kind: kind, name: name}
	i := slices.IndexFunc(p.targets, func(other *target) bool { return other.name == name })
	if i >= 0 && (p.targets[i].kind == kind || !p.targets[i].isCoq() && !t.isCoq()) {
		return p.targets[i]
	}
	if i >= 0 || slices.ContainsFunc(slices.Concat(p.rules(), p.result.Gen), func(r *rule.Rule) bool { return r.Name() == name && r.Kind() != kind }) {
		return p.named(kind, name+suffix, suffix)
	}
	p.targets = append(p.targets, t)
	return t
}

// add puts an item, which stands for file, in a target's srcs.
func (p *pkg) add(t *target, item, file string) {
	if t.fixed != nil {
		log.Printf("%s is in no rule: the srcs of %s are not a plain list", path.Join(p.Rel, file), t.name)
		return
	}
	t.srcs, t.files = append(t.srcs, item), append(t.files, file)
}

// describe adds a target's rule to the result.
func (p *pkg) describe(t *target) {
	r := rule.NewRule(t.kind, t.name)
	switch {
	case t.fixed != nil:
		r.SetAttr("srcs", unchanged{t.fixed})
	case len(t.srcs) > 0:
		r.SetAttr("srcs", t.srcs)
	default:
		p.result.Empty = append(p.result.Empty, r)
		return
	}
	if expected := t.name + ".expected"; t.kind == testKind && slices.Contains(p.RegularFiles, expected) {
		r.SetAttr("expected", expected)
	}
	if t.old == nil && (t.kind == libraryKind || t.kind == coqLibraryKind) && (p.File == nil || !p.File.HasDefaultVisibility()) {
		r.SetAttr("visibility", []string{"//visibility:public"})
	}
	var n needs
	if t.isCoq() {
		n = t.describeCoq(r, p.lang.mappingOf(p.GenerateArgs), p.Dir)
	} else {
		n = t.scanML(p.Dir)
		if slices.ContainsFunc(t.srcs, p.hasTables) {
			n.modules[menhirLib] = nil
		}
	}
	n.unread = n.unread || len(t.files) == 0 || slices.ContainsFunc(t.srcs, p.isOpaque)
	if t.old != nil {
		n.old = t.old.Attr("deps")
	}
	p.result.Gen, p.result.Imports = append(p.result.Gen, r), append(p.result.Imports, n)
}

// isOpaque reports whether an item of srcs is the label of a rule whose outputs we cannot know.
func (p *pkg) isOpaque(item string) bool {
	isNamed := func(r *rule.Rule) bool {
		return r.Name() == strings.TrimPrefix(item, ":") && isGrammar(r.AttrString("src"))
	}
	return isLabel(item) && !slices.ContainsFunc(slices.Concat(p.grammarRules(), p.result.Gen), isNamed)
}
