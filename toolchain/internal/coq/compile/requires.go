package compile

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/toolchain/coq/source"
	"rules_ml/toolchain/internal/coq"
)

// pinned gives the target for each logical path of the libraries in //coq.
var pinned = map[string]string{
	"Bignums":   "@rules_ml//coq:bignums",
	"Equations": "@rules_ml//coq:equations",
	"ExtLib":    "@rules_ml//coq:ext_lib",
	"Flocq":     "@rules_ml//coq:flocq",
	"mathcomp":  "@rules_ml//coq:mathcomp",
	"stdpp":     "@rules_ml//coq:stdpp",
}

// Resolve returns the modules that a Require of the unit may mean. If there are several, Coq has the last word.
func (u Unit) Resolve(require source.Require) []coq.Module {
	var found []coq.Module
	for _, module := range u.Modules {
		if module.Name == u.module() {
			continue
		}
		if module.Name == require.String() {
			return []coq.Module{module}
		}
		if require.Matches(module.Name, module.LogicalPath == u.LogicalPath) {
			found = append(found, module)
		}
	}
	if direct := slices.DeleteFunc(slices.Clone(found), func(m coq.Module) bool { return slices.Contains(u.Indirect, m.Label) }); len(direct) > 0 {
		return direct
	}
	return found
}

// checkRequires refuses a Require of a library that is not a direct dependency.
func (u Unit) checkRequires() error {
	text := string(u.Source.Text)
	for _, require := range source.Requires(text) {
		label := ""
		if found := u.Resolve(require); len(found) > 0 {
			label = found[0].Label
		} else if i := slices.IndexFunc(u.Imports, func(i coq.Import) bool { return under(require, i.LogicalPath) }); i >= 0 {
			label = u.Imports[i].Label
		}
		if slices.Contains(u.Indirect, label) {
			if strings.HasPrefix(label, "@rules_ml_") { // It is behind an alias.
				label = pinned[root(require)]
			}
			return PlacedError{require.Place(u.Source.Path, text),
				fmt.Sprintf("%s is in a library that this target does not depend on directly.\nAdd %q to its deps.", require, label)}
		}
	}
	return nil
}

// A PlacedError is a fault in a source, and reads like one of Coq's.
type PlacedError struct{ Place, Message string }

func (e PlacedError) Error() string { return e.Place + "\nError: " + e.Message }

func root(require source.Require) string {
	first, _, _ := strings.Cut(require.String(), ".")
	return first
}

func under(require source.Require, logicalPath string) bool {
	return strings.HasPrefix(require.String(), logicalPath+".")
}

var notFound = regexp.MustCompile(`line (\d+), characters [-\d]+:\nError:\s+(?:Cannot find a physical path bound to logical path|Unable to locate library|Cannot load)\s+(\S+?)[.:]?\s`)

// advice returns the cure for the Require on which Coq has failed, if it has and one is known.
func (u Unit) advice(stderr string) string {
	match := notFound.FindStringSubmatch(stderr)
	if match == nil {
		return ""
	}
	first, _ := strconv.Atoi(match[1])
	text := string(u.Source.Text)
	for _, require := range source.Requires(text) {
		if line, _ := source.Line(text, require.Offset); line >= first && coq.Label(require.Name) == coq.Label(match[2]) {
			return u.cure(require) + "\n"
		}
	}
	return ""
}

func (u Unit) cure(require source.Require) string {
	root := root(require)
	if slices.ContainsFunc(u.Imports, func(i coq.Import) bool { return under(require, i.LogicalPath) }) {
		return root + " has no such module."
	}
	if pinned[root] != "" {
		return fmt.Sprintf("Add %q to this target's deps.", pinned[root])
	}
	if require.Matches(u.module(), true) {
		return "A file cannot require itself."
	}
	for _, module := range u.Modules {
		if coq.Label(module.Name) == coq.Label(require.Name) {
			return fmt.Sprintf("%s has %s. Require it by that name.", module.Label, module.Name)
		}
	}
	var cures []string
	for _, file := range u.Lookalikes {
		switch {
		case path.Base(file.Path) != coq.Label(require.Name)+".v" || file.Path == u.Source.Path:
		case file.Label != "" && file.Label != u.Label:
			cures = append(cures, fmt.Sprintf("If it is %s, add %q to this target's deps.", file.Path, file.Label))
		default:
			cures = append(cures, fmt.Sprintf("If it is %s, add it to this target's srcs, or its coq_library to the deps.", file.Path))
		}
	}
	if len(cures) > 0 {
		return strings.Join(cures, "\n")
	}
	return "No file of this target's srcs or deps has that name."
}
