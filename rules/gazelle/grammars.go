package gazelle

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bazel-contrib/bazel-gazelle/v2/rule"

	"rules_ml/compiler/imports"
)

var grammarKinds = []string{lexKind, yaccKind, menhirKind}

// grammarRules returns the package's rules that run a generator.
func (p *pkg) grammarRules() []*rule.Rule {
	return slices.DeleteFunc(slices.Clone(p.rules()), func(r *rule.Rule) bool { return !slices.Contains(grammarKinds, r.Kind()) })
}

// dropGoneGrammars removes each rule whose grammar is gone, and its label from srcs.
func (p *pkg) dropGoneGrammars() {
	for _, r := range p.grammarRules() {
		if r.ShouldKeep() || p.inDune && isFromDune(r) || !p.isGone(r.AttrString("src")) {
			continue
		}
		p.result.Empty = append(p.result.Empty, rule.NewRule(r.Kind(), r.Name()))
		for _, t := range p.targets {
			t.srcs = slices.DeleteFunc(t.srcs, func(item string) bool { return strings.TrimPrefix(item, ":") == r.Name() })
		}
	}
}

// placeGrammar gives a grammar a rule, unless it has one, and places that as it would the generated file.
func (p *pkg) placeGrammar(file string) {
	if p.claimed[strings.TrimSuffix(file, path.Ext(file))+".ml"] {
		return // The output is kept among the sources.
	}
	for _, r := range p.grammarRules() {
		if strings.TrimPrefix(r.AttrString("src"), ":") == file {
			p.placeML(":"+r.Name(), file)
			return
		}
	}
	kind := lexKind
	if path.Ext(file) == ".mly" {
		kind = yaccKind
		if grammar, _ := scanGrammar(filepath.Join(p.Dir, file)); grammar.NeedsMenhir { // The library's scan reports a fault.
			kind = menhirKind
		}
	}
	r := rule.NewRule(kind, strings.ReplaceAll(path.Base(file), ".", "_"))
	r.SetAttr("src", file)
	p.result.Gen, p.result.Imports = append(p.result.Gen, r), append(p.result.Imports, needs{})
	p.placeML(":"+r.Name(), file)
}

// menhirLib is the module that the output of Menhir's --table names.
const menhirLib = "MenhirLib"

func (p *pkg) hasTables(item string) bool {
	return slices.ContainsFunc(p.grammarRules(), func(r *rule.Rule) bool {
		return r.Name() == strings.TrimPrefix(item, ":") && slices.Contains(r.AttrStrings("flags"), "--table")
	})
}

// isStaleOutput reports whether a generator left the file beside its grammar.
func isStaleOutput(file string, files []string) bool {
	base := strings.TrimSuffix(file, path.Ext(file))
	return slices.Contains(files, base+".mly") || path.Ext(file) == ".ml" && slices.Contains(files, base+".mll")
}

func scanGrammar(file string) (imports.Grammar, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return imports.Grammar{}, err
	}
	return imports.ScanGrammar(file, text)
}
