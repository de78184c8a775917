package gazelle

import (
	"log"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/config"
	"github.com/bazelbuild/bazel-gazelle/language"
	"github.com/bazelbuild/buildtools/build"
)

const logicalPathDirective = "coq_logical_path"

func (*ml) KnownDirectives() []string { return []string{logicalPathDirective, duneWord} }

// Configure notes what a BUILD file says of the folders below it. Gazelle calls it on its way down.
func (l *ml) Configure(c *config.Config, rel string, file *rule.File) {
	l.noteDune(c.RepoRoot, rel)
	if file == nil {
		return
	}
	for _, r := range slices.Backward(file.Rules) {
		if _, ours := kinds[r.Kind()]; !ours {
			continue
		}
		for _, attr := range []string{"src", "srcs"} {
			for _, name := range expand(r.Attr(attr), file, filepath.Join(c.RepoRoot, rel)) {
				l.claimed[path.Join(rel, name)] = true
			}
		}
		if r.Kind() == coqLibraryKind {
			l.inUse[path.Clean(rel)] = r.AttrString("logical_path")
		}
	}
	for _, d := range file.Directives {
		switch {
		case d.Key == logicalPathDirective:
			l.directed[path.Clean(rel)] = d.Value
		case d.Key == duneWord && (d.Value == "on" || d.Value == "off"):
			l.duneModes[path.Clean(rel)] = d.Value
		case d.Key == duneWord:
			log.Printf("%s: gazelle:dune must be on or off, and not %q", file.Path, d.Value)
		}
	}
}

// claims returns the files that any rule lists.
func claims(file *rule.File, dir string) map[string]bool {
	claimed := map[string]bool{}
	if file == nil {
		return claimed
	}
	// This walk also reaches the calls of macros and comprehensions.
	build.Walk(file.File, func(e build.Expr, _ []build.Expr) {
		call, isCall := e.(*build.CallExpr)
		if !isCall {
			return
		}
		r := build.NewRule(call)
		names := expand(r.Attr("srcs"), file, dir)
		// A generator's own rule puts its grammar in no library, unless we cannot follow its name.
		if !slices.Contains(grammarKinds, r.Kind()) || r.ExplicitName() == "" {
			names = append(names, expand(r.Attr("src"), file, dir)...)
		}
		for _, name := range names {
			claimed[name] = true
		}
	})
	return claimed
}

// lends reports whether a folder should be no package, but leave its files to the one above. That keeps a Coq project's
// subfolders in one library: they often require each other in a cycle, and by names that only -R allows.
func (l *ml) lends(args language.GenerateArgs, files []string) bool {
	if args.File != nil || args.Rel == "" {
		return false
	}
	claimed := func(file string) bool { return l.claimed[path.Join(args.Rel, file)] }
	if slices.ContainsFunc(files, func(file string) bool { return !isCoq(file) && !claimed(file) }) {
		return false
	}
	return slices.ContainsFunc(files, claimed) || len(files) > 0 && l.mappingOf(args).inherited
}

// crossesPackage reports whether a path from dir leads through a folder that has a BUILD file.
func crossesPackage(dir, name string) bool {
	for folder := path.Dir(name); folder != "." && folder != "/" && !strings.HasPrefix(folder, ".."); folder = path.Dir(folder) {
		for _, file := range []string{"BUILD", "BUILD.bazel"} {
			if info, err := os.Stat(filepath.Join(dir, folder, file)); err == nil && !info.IsDir() {
				return true
			}
		}
	}
	return false
}
