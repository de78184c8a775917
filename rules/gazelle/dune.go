package gazelle

import (
	"log"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/bazel-contrib/bazel-gazelle/v2/resolve"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"
	"github.com/bazelbuild/buildtools/build"

	"rules_ml/rules/gazelle/internal/dune"
)

// duneWord is the directive that turns the translation on or off, and the word in "# gazelle:resolve dune NAME LABEL".
const duneWord = "dune"

// inDuneProject reports whether a folder's ML rules come from dune files.
func (l *ml) inDuneProject(args language.GenerateArgs) bool {
	dir, mode := path.Clean(args.Rel), l.duneModes[path.Clean(args.Rel)]
	if mode == "off" || !l.underDune[dir] {
		return false
	}
	if l.dune == nil {
		l.dune = dune.Read(os.DirFS(args.Config.RepoRoot))
	}
	return l.dune.Covers(dir, mode == "on")
}

// noteDune is for a folder on the way down. It spares a workspace without dune the search of all its folders.
func (l *ml) noteDune(root, rel string) {
	has := func(name string) bool {
		info, err := os.Stat(filepath.Join(root, rel, name))
		return err == nil && !info.IsDir()
	}
	l.duneModes[path.Clean(rel)] = l.duneModes[path.Dir(rel)]
	l.underDune[path.Clean(rel)] = l.underDune[path.Dir(rel)] || has("dune-project") || has("dune")
}

func isFromDune(r *rule.Rule) bool { return slices.Contains(r.AttrStrings("tags"), dune.Tag) }

// leftByDune returns the files for which the usual rules are still to be found, in a folder of a dune project.
// As dune does, it passes over the ML files of a folder with no dune file, unless some are in a rule already.
func (l *ml) leftByDune(args language.GenerateArgs, files []string) []string {
	isWritten := func(r *rule.Rule) bool { return slices.Contains(mlKinds, r.Kind()) && !isFromDune(r) }
	switch dir := path.Clean(args.Rel); {
	case args.File == nil && l.dune.Ignores(dir):
		return nil
	case args.File != nil && !l.dune.Describes(dir) && slices.ContainsFunc(args.File.Rules, isWritten):
		return files
	default:
		return slices.DeleteFunc(files, func(file string) bool { return !isCoq(file) })
	}
}

// settled is the deps of a rule from a dune file, which leave nothing to resolve.
type settled []string

// translateDune adds the rules of the package's dune file, and drops those of an earlier one.
func (p *pkg) translateDune() {
	translated := p.lang.dune.Package(path.Clean(p.Rel), func(name string) (string, bool) {
		chosen, found := resolve.FindRuleWithOverride(p.Config, resolve.ImportSpec{Lang: duneWord, Imp: name}, duneWord)
		return chosen.String(), found
	})
	for _, problem := range translated.Problems {
		log.Print(problem)
	}
	if translated.Unreadable {
		return
	}
	old := map[string]*rule.Rule{}
	for _, r := range p.rules() {
		current := func(t *dune.Rule) bool { return t.Name == r.Name() && t.Kind == r.Kind() }
		if !isFromDune(r) || r.ShouldKeep() || slices.ContainsFunc(translated.Rules, current) {
			old[r.Name()] = r
		} else {
			r.Delete()
		}
	}
	for _, t := range translated.Rules {
		if before := old[t.Name]; before != nil && !isFromDune(before) {
			continue // Its user has taken it over.
		} else if before != nil {
			forget(before)
		}
		r := rule.NewRule(t.Kind, t.Name)
		for _, attr := range slices.Sorted(maps.Keys(t.Attrs)) {
			if attr != "deps" && (attr != "visibility" || old[t.Name] == nil && (p.File == nil || !p.File.HasDefaultVisibility())) {
				r.SetAttr(attr, t.Attrs[attr])
			}
		}
		deps, _ := t.Attrs["deps"].([]string)
		p.result.Gen, p.result.Imports = append(p.result.Gen, r), append(p.result.Imports, settled(deps))
	}
}

// translatedAttrs are those that follow the dune file, besides the ones that Gazelle merges for any rule of ours.
var translatedAttrs = []string{
	"alerts", "args", "chdir", "cmd", "data", "expected", "flags", "namespace", "opens", "outs",
	"preprocess", "preprocess_args", "preprocess_data", "stdin", "tags", "tools", "warn_error", "warnings",
}

// forget removes what an earlier dune file said of a rule, but for the attributes with a "# keep" on or in them.
func forget(r *rule.Rule) {
	attrs := translatedAttrs
	if _, ours := kinds[r.Kind()]; !ours {
		attrs = append([]string{"srcs"}, attrs...)
	}
	for _, attr := range attrs {
		kept := r.Attr(attr) == nil || isKept(r, attr)
		if list, is := r.Attr(attr).(*build.ListExpr); !kept && (!is || !slices.ContainsFunc(list.List, rule.ShouldKeep)) {
			r.DelAttr(attr)
		}
	}
}
