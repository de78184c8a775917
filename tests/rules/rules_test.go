// Package rules holds the Starlark in step with the compiler and with its reference, docs/rules.md and docs/coq.md.
package rules

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/bazelbuild/buildtools/build"

	"rules_ml/runtime"
	"rules_ml/tests/harness"
)

// definitions maps the top-level names of some .bzl files to their values.
type definitions map[string]build.Expr

func load(t *testing.T, pattern string) definitions {
	t.Helper()
	paths, _ := filepath.Glob("../../" + pattern)
	if len(paths) == 0 {
		t.Fatalf("no file is %s", pattern)
	}
	found := definitions{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		file, err := build.ParseBzl(path, text)
		if err != nil {
			t.Fatal(err)
		}
		for _, statement := range file.Stmt {
			switch statement := statement.(type) {
			case *build.AssignExpr:
				found[build.FormatString(statement.LHS)] = statement.RHS
			case *build.DefStmt:
				found[statement.Name] = statement
			}
		}
	}
	return found
}

// members lists the public attributes of a rule, or the fields of a provider.
func (d definitions) members(e build.Expr) (names []string) {
	switch e := e.(type) {
	case *build.CallExpr:
		call := build.NewRule(e)
		return append(d.members(call.Attr("attrs")), d.members(call.Attr("fields"))...)
	case *build.Ident:
		return d.members(d[e.Name])
	case *build.BinaryExpr:
		return append(d.members(e.X), d.members(e.Y)...)
	case *build.DictExpr:
		for _, entry := range e.List {
			if name := entry.Key.(*build.StringExpr).Value; name[0] != '_' {
				names = append(names, name)
			}
		}
	}
	return names
}

func TestThePassesAreThoseOfTheCompiler(t *testing.T) {
	passes := load(t, "rules/private/passes.bzl")
	var rows strings.Builder
	for _, list := range []string{"TYPECHECK", "FRONT_PASSES", "ENTRY", "OPTIMIZE", "BACK_PASSES"} {
		calls := []build.Expr{passes[list]}
		if several, ok := passes[list].(*build.ListExpr); ok {
			calls = several.List
		}
		for _, row := range calls {
			columns := build.Strings(&build.ListExpr{List: row.(*build.CallExpr).List[:3]})
			rows.WriteString(strings.Join(columns, " ") + "\n")
		}
	}
	mlc, err := harness.Mlc(".", "action", "passes", "--all")
	if err != nil {
		t.Fatal(err)
	}
	table, err := mlc.Succeed()
	if err != nil || table.Stdout != rows.String() {
		t.Errorf("passes.bzl has:\n%s\nbut mlc has (%v):\n%s", &rows, err, table.Stdout)
	}
	if got := build.Strings(passes["COLLECTORS"]); !slices.Equal(got, runtime.Collectors) {
		t.Errorf("passes.bzl has the collectors %q, but the runtime has %q", got, runtime.Collectors)
	}
}

// documented maps each name of a heading such as "### `ml_binary`, `ml_test`" to the first column of the tables below it.
func documented(reference string) map[string][]string {
	code, row := regexp.MustCompile("`(\\w+)`"), regexp.MustCompile("^\\| `(\\w+)` \\|")
	members := map[string][]string{}
	var subjects [][]string
	for line := range strings.Lines(reference) {
		if strings.HasPrefix(line, "##") {
			subjects = code.FindAllStringSubmatch(line, -1)
		} else if name := row.FindStringSubmatch(line); name != nil {
			for _, subject := range subjects {
				members[subject[1]] = append(members[subject[1]], name[1])
			}
		}
	}
	return members
}

func TestTheReferenceHasEveryAttributeAndField(t *testing.T) {
	var reference []byte
	for _, page := range []string{"rules.md", "coq.md"} {
		text, err := os.ReadFile("../../docs/" + page)
		if err != nil {
			t.Fatal(err)
		}
		reference = append(reference, text...)
	}
	private, inReference := load(t, "rules/private/*.bzl"), documented(string(reference))
	maps.Copy(private, load(t, "rules/private/coq/*.bzl"))
	describe := func(names []string) string { return fmt.Sprint(slices.Sorted(slices.Values(names))) }
	for name := range load(t, "rules/defs.bzl") {
		members := private.members(private[name])
		if _, isMacro := private[name].(*build.DefStmt); isMacro {
			if !strings.Contains(string(reference), "### `"+name+"`\n") {
				t.Errorf("the reference has no heading for %s", name)
			}
		} else if len(members) == 0 || describe(members) != describe(inReference[name]) {
			t.Errorf("%s has %s, but the reference gives %s", name, describe(members), describe(inReference[name]))
		}
		delete(inReference, name)
	}
	for name := range inReference {
		t.Errorf("the reference has %s, but defs.bzl does not", name)
	}
}
