package gazelle

import (
	"log"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/label"
	"github.com/bazel-contrib/bazel-gazelle/v2/resolve"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/config"

	"rules_ml/toolchain/coq/source"
)

// coqWord is the word in directives, as in "# gazelle:resolve coq iris @iris".
const coqWord = "coq"

// pinned gives the target in @rules_ml//coq for the first part of a module's name. Coq's own libraries need none.
var pinned = map[string]string{
	"Bignums": "bignums", "Equations": "equations", "ExtLib": "ext_lib", "Flocq": "flocq", "mathcomp": "mathcomp", "stdpp": "stdpp",
	"Coq": "", "Corelib": "", "Ltac2": "", "Stdlib": "",
}

// A coqModule is a module of one of the workspace's libraries.
type coqModule struct {
	name, logicalPath string
	library           label.Label
}

// coqIndex finds modules by the last part of their names, since a Require may leave out any other.
type coqIndex map[string][]coqModule

func lastPart(name string) string { return name[strings.LastIndexByte(name, '.')+1:] }

func (index coqIndex) add(r *rule.Rule, file *rule.File, library label.Label) {
	logicalPath := r.AttrString("logical_path")
	for _, name := range expand(r.Attr("srcs"), file, filepath.Dir(file.Path)) {
		if isCoq(name) {
			index[stem(name)] = append(index[stem(name)], coqModule{source.Module(logicalPath, name), logicalPath, library})
		}
	}
}

// libraries lists those that have a module which the Require may mean. As in Coq, a whole name wins.
func (index coqIndex) libraries(require source.Require, logicalPath string) []label.Label {
	var exact, others []label.Label
	for _, m := range index[lastPart(require.Name)] {
		if m.name == require.String() {
			exact = append(exact, m.library)
		} else if require.Matches(m.name, m.logicalPath == logicalPath) {
			others = append(others, m.library)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return slices.Compact(others)
}

// isOwn reports whether a Require means one of a rule's own modules. Here too a whole name wins.
func (index coqIndex) isOwn(require source.Require, own []string) bool {
	if slices.ContainsFunc(index[lastPart(require.Name)], func(m coqModule) bool { return m.name == require.String() }) {
		return slices.Contains(own, require.String())
	}
	return slices.ContainsFunc(own, func(module string) bool { return require.Matches(module, true) })
}

// coqLibraries finds the libraries of a rule's Requires, and reports whether it found all.
func (l *ml) coqLibraries(n needs, c *config.Config, index *ruleIndex, from label.Label) (libraries []label.Label, complete bool) {
	complete = true
	for _, require := range n.requires {
		if l.coqModules.isOwn(require, n.own) {
			continue
		}
		found, known := l.coqCandidates(require, n.logicalPath, c, index)
		switch {
		case len(found) > 1:
			log.Printf("%s: the module %s is in each of %v. Choose with: # gazelle:resolve coq %[2]s LABEL", from, require, found)
			complete = false
		case !known && require.From != "":
			log.Printf("%s: no library has the module %s. Name one with: # gazelle:resolve coq %s LABEL", from, require, require.From)
			complete = false
		default: // A name alone may be in Coq's own library.
			libraries = append(libraries, found...)
		}
	}
	return libraries, complete
}

// coqCandidates tries directives, the workspace's sources, its coq_imports and the pinned libraries, in that order.
func (l *ml) coqCandidates(require source.Require, logicalPath string, c *config.Config, index *ruleIndex) (found []label.Label, known bool) {
	parts := strings.Split(require.String(), ".")
	for n := len(parts); n > 0; n-- {
		spec := resolve.ImportSpec{Lang: coqWord, Imp: strings.Join(parts[:n], ".")}
		if chosen, ok := resolve.FindRuleWithOverride(c, spec, coqWord); ok {
			return []label.Label{chosen}, true
		}
		for _, imported := range index.FindRulesByImportWithConfig(c, spec, languageName) {
			found = append(found, imported.Label)
		}
	}
	if sources := l.coqModules.libraries(require, logicalPath); len(sources) > 0 {
		return sources, true
	}
	target, known := pinned[parts[0]]
	if len(found) == 0 && target != "" {
		found = append(found, label.New("rules_ml", "coq", target))
	}
	return found, known || len(found) > 0
}
