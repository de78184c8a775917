// Package gazelle is a Gazelle extension that writes and updates ml_library,
// ml_binary and ml_test, with deps from the modules that the sources name.
//
//	stats.ml  stats.mli   ⇒   ml_library(name = FOLDER)
//	main.ml  X_main.ml    ⇒   ml_binary(name = "main"), ml_binary(name = "X_main")
//	X_test.ml             ⇒   ml_test(name = "X_test"), with X_test.expected if there is one
//
// A file that some rule already lists stays with that rule.
package gazelle

import (
	"github.com/bazel-contrib/bazel-gazelle/v2/rule"
	"github.com/bazelbuild/bazel-gazelle/language"
)

// languageName is the word in directives, as in "# gazelle:resolve ml Json //third_party/json".
const languageName = "ml"

const (
	libraryKind = "ml_library"
	binaryKind  = "ml_binary"
	testKind    = "ml_test"
)

type ml struct{ language.BaseLang }

// NewLanguage returns the extension.
func NewLanguage() language.Language { return &ml{} }

func (*ml) Name() string { return languageName }

func (*ml) Kinds() map[string]rule.KindInfo {
	info := rule.KindInfo{
		NonEmptyAttrs:  map[string]bool{"srcs": true},
		MergeableAttrs: map[string]bool{"srcs": true},
		ResolveAttrs:   map[string]bool{"deps": true},
	}
	return map[string]rule.KindInfo{libraryKind: info, binaryKind: info, testKind: info}
}

func (*ml) Loads() []rule.LoadInfo {
	return []rule.LoadInfo{{Name: "@rules_ml//rules:defs.bzl", Symbols: []string{binaryKind, libraryKind, testKind}}}
}
