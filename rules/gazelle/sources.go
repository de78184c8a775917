package gazelle

import (
	"os"
	"path"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/buildtools/build"
	"github.com/bmatcuk/doublestar/v4"
)

func isML(name string) bool      { return path.Ext(name) == ".ml" || path.Ext(name) == ".mli" }
func isGrammar(name string) bool { return path.Ext(name) == ".mll" || path.Ext(name) == ".mly" }
func isCoq(name string) bool     { return path.Ext(name) == ".v" }
func isSource(name string) bool  { return isML(name) || isGrammar(name) || isCoq(name) }

func isLabel(item string) bool { return !isSource(item) }

func stem(name string) string { return strings.TrimSuffix(path.Base(name), path.Ext(name)) }

func moduleOf(name string) string {
	s := stem(name)
	first := min(1, len(s))
	return strings.ToUpper(s[:first]) + s[first:]
}

// expand returns the sources that an expression of a BUILD file stands for. It follows
// lists, sums, globs, the file's variables, and labels of its rules that have outs or a grammar.
func expand(e build.Expr, file *rule.File, dir string) (names []string) {
	switch e := e.(type) {
	case *build.StringExpr:
		name := strings.TrimPrefix(e.Value, ":")
		if isSource(name) {
			return []string{name}
		}
		for _, r := range file.Rules {
			if r.Name() == name && slices.Contains(grammarKinds, r.Kind()) {
				return expand(r.Attr("src"), withoutRules(file), dir)
			} else if r.Name() == name {
				return expand(r.Attr("outs"), withoutRules(file), dir)
			}
		}
	case *build.ListExpr:
		for _, item := range e.List {
			names = append(names, expand(item, file, dir)...)
		}
	case *build.BinaryExpr:
		return append(expand(e.X, file, dir), expand(e.Y, file, dir)...)
	case *build.Ident:
		return expandVariable(e.Name, file, dir)
	case *build.CallExpr:
		if glob, ok := rule.ParseGlobExpr(e); ok {
			return expandGlob(glob, dir)
		}
	}
	return names
}

// guessOutputs names the modules that a library may get from rules whose outs a function or a
// comprehension computes. It takes each word in them for one: modules("A", "B") gives A and B.
func guessOutputs(library *rule.Rule, file *rule.File) (names []string) {
	items, _ := plainList(library.Attr("srcs"))
	for _, r := range file.Rules {
		if r.Attr("outs") == nil || !slices.Contains(items, ":"+r.Name()) && !slices.Contains(items, r.Name()) {
			continue
		}
		build.Walk(r.Attr("outs"), func(e build.Expr, _ []build.Expr) {
			if word, is := e.(*build.StringExpr); is && coqName.MatchString(word.Value) {
				names = append(names, word.Value+".ml")
			}
		})
	}
	return names
}

// withoutRules keeps a rule whose outs name itself from being followed for ever.
func withoutRules(file *rule.File) *rule.File { return &rule.File{File: file.File} }

// expandVariable reads a variable's definition in the light of the statements before it.
func expandVariable(name string, file *rule.File, dir string) []string {
	for i, statement := range file.File.Stmt {
		if assign, ok := statement.(*build.AssignExpr); ok && build.FormatString(assign.LHS) == name {
			before := &rule.File{File: &build.File{Stmt: file.File.Stmt[:i]}, Rules: file.Rules}
			return expand(assign.RHS, before, dir)
		}
	}
	return nil
}

func expandGlob(glob rule.GlobValue, dir string) (names []string) {
	for _, pattern := range glob.Patterns {
		matches, _ := doublestar.Glob(os.DirFS(dir), pattern) // Bazel reports a malformed pattern.
		names = append(names, matches...)
	}
	return slices.DeleteFunc(names, func(name string) bool {
		excludes := func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, name) }
		return !isSource(name) || slices.ContainsFunc(glob.Excludes, excludes) || crossesPackage(dir, name)
	})
}

// plainList returns the strings of a list that holds nothing else.
func plainList(e build.Expr) (items []string, ok bool) {
	list, ok := e.(*build.ListExpr)
	if !ok {
		return nil, false
	}
	items = build.Strings(list)
	return items, len(items) == len(list.List)
}

func isKept(r *rule.Rule, attr string) bool {
	comments := r.AttrComments(attr)
	return r.ShouldKeep() || comments != nil && rule.ShouldKeep(&build.Ident{Comments: *comments})
}

// unchanged is the value of an attribute that Gazelle must leave as its user wrote it.
type unchanged struct{ expr build.Expr }

func (u unchanged) BzlExpr() build.Expr         { return u.expr }
func (u unchanged) Merge(build.Expr) build.Expr { return u.expr }
