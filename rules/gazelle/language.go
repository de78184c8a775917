// Package gazelle is a Gazelle extension that writes and updates the rules for ML and
// Coq, with deps from the modules that the sources name.
//
//	stats.ml  stats.mli   ⇒   ml_library(name = FOLDER)
//	main.ml  X_main.ml    ⇒   ml_binary(name = "main"), ml_binary(name = "X_main")
//	X_test.ml             ⇒   ml_test(name = "X_test"), with X_test.expected if there is one
//	X.mll  Y.mly          ⇒   ml_lex(name = "X_mll"), and ml_yacc or ml_menhir(name = "Y_mly")
//	A.v  _CoqProject      ⇒   coq_library(name = FOLDER)
//	dune                  ⇒   the rules that its stanzas stand for
//
// A file that some rule already lists stays with that rule.
package gazelle

import (
	"maps"
	"slices"

	"github.com/bazel-contrib/bazel-gazelle/v2/label"
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"

	"rules_ml/rules/gazelle/internal/dune"
)

// languageName is the word in directives, as in "# gazelle:resolve ml Json //third_party/json".
const languageName = "ml"

const (
	libraryKind       = "ml_library"
	binaryKind        = "ml_binary"
	testKind          = "ml_test"
	lexKind           = "ml_lex"
	yaccKind          = "ml_yacc"
	menhirKind        = "ml_menhir"
	coqLibraryKind    = "coq_library"
	coqExtractionKind = "coq_extraction"
	coqImportKind     = "coq_import"
)

// These kinds have srcs and deps.
var (
	mlKinds  = []string{libraryKind, binaryKind, testKind}
	coqKinds = []string{coqLibraryKind, coqExtractionKind}
)

// ml is one run of the extension. Its paths are relative to the workspace, whose root is ".".
type ml struct {
	language.BaseLang

	// claimed holds the files that our rules list.
	claimed map[string]bool
	// directed and inUse give a folder's logical path, from a directive and from its coq_library.
	directed, inUse map[string]string
	// lent gives the files that a folder has from subfolders which are no packages.
	lent map[string][]string
	// packages holds the folders that have been given rules.
	packages map[string]bool

	// mayHaveMore holds the ML libraries whose srcs are more than a list of files, so that we may not know all their modules.
	mayHaveMore map[label.Label]bool

	// dune is read when it is first needed, and duneModes gives what a directive says of each folder.
	dune      *dune.Workspace
	duneModes map[string]string
	underDune map[string]bool

	projects     []*coqProject
	projectsRead bool
	coqModules   coqIndex
}

// NewLanguage returns the extension.
func NewLanguage() language.Language {
	return &ml{
		claimed: map[string]bool{}, directed: map[string]string{}, inUse: map[string]string{},
		lent: map[string][]string{}, packages: map[string]bool{}, mayHaveMore: map[label.Label]bool{}, coqModules: coqIndex{},
		duneModes: map[string]string{}, underDune: map[string]bool{},
	}
}

func (*ml) Name() string { return languageName }

var (
	withSources = rule.KindInfo{NonEmptyAttrs: set("srcs"), MergeableAttrs: set("srcs"), ResolveAttrs: set("deps")}
	withGrammar = rule.KindInfo{NonEmptyAttrs: set("src"), MergeableAttrs: set("src")}

	kinds = map[string]rule.KindInfo{
		libraryKind: withSources, binaryKind: withSources, testKind: withSources,
		lexKind: withGrammar, yaccKind: withGrammar, menhirKind: withGrammar,
		coqLibraryKind:    {NonEmptyAttrs: set("srcs"), MergeableAttrs: set("srcs", "logical_path"), ResolveAttrs: set("deps")},
		coqExtractionKind: {NonEmptyAttrs: set("srcs", "outs"), MergeableAttrs: set("srcs"), ResolveAttrs: set("deps")},
		coqImportKind:     {},
	}
)

func set(names ...string) map[string]bool {
	members := map[string]bool{}
	for _, name := range names {
		members[name] = true
	}
	return members
}

func (*ml) Kinds() map[string]rule.KindInfo { return kinds }

func (*ml) Loads() []rule.LoadInfo {
	return []rule.LoadInfo{{Name: "@rules_ml//rules:defs.bzl", Symbols: slices.Sorted(maps.Keys(kinds))}}
}
