// Package passtest helps the tests of the passes to get their input from OCaml text,
// and to look at their output.
package passtest

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
)

var library = sync.OnceValues(func() (*envelope.Archive, error) {
	interfaces, _, err := pipeline.Stdlib(chain.Eml, pipeline.Defaults())
	if err != nil {
		return nil, err
	}
	return pipeline.DecodeInterfaces(interfaces)
})

// Compile takes the module T with that source to an IR, as at -O0.
func Compile(t testing.TB, source string, ir chain.IR) *term.Unit {
	t.Helper()
	o := pipeline.Defaults()
	o.Optimize, o.Validate = false, true
	interfaces, err := library()
	Check(t, err)
	checked, err := pipeline.Typecheck("the test", []pipeline.Source{{Path: "t.ml", Data: []byte(source)}},
		pipeline.Dependencies{Direct: []*envelope.Archive{interfaces}}, o)
	Check(t, err)
	u, err := pipeline.Front(checked.Units[0], ir, o)
	Check(t, err)
	u, err = pipeline.Back(u, ir, o)
	Check(t, err)
	return u.Term
}

// Check ends the test if there is an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Text prints u on one line.
func Text(u *term.Unit) string {
	text, _ := term.Describe(u)
	return strings.Join(strings.Fields(text), " ")
}

// Count gives the number of nodes of u that pass a test.
func Count(u *term.Unit, test func(*term.Term) bool) (n int) {
	u.Walk(func(t *term.Term) {
		if test(t) {
			n++
		}
	})
	return n
}

// Is tests for a form.
func Is(op term.Op) func(*term.Term) bool { return func(t *term.Term) bool { return t.Op == op } }

// Step applies a step to u, and sees that it leaves u as it was.
func Step(t testing.TB, step func(*term.Unit) *term.Unit, u *term.Unit) *term.Unit {
	t.Helper()
	before := deepCopy(u)
	out := step(u)
	if !reflect.DeepEqual(before, deepCopy(u)) {
		t.Error("the step has changed its input")
	}
	return out
}

func deepCopy(u *term.Unit) *term.Unit {
	var clone func(t *term.Term) *term.Term
	clone = func(t *term.Term) *term.Term {
		if t == nil {
			return nil
		}
		t = t.Map(clone)
		t.Vars = term.CopyVars(t.Vars)
		return t
	}
	return u.MapDefs(clone).MapFuncs(func(f *term.Func) *term.Func {
		c := *f
		c.Params, c.Results, c.Body = term.CopyVars(f.Params), slices.Clone(f.Results), clone(f.Body)
		return &c
	})
}

// Expect demands that text has each of parts in turn. A part that starts with '!' must be nowhere in it.
func Expect(t testing.TB, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		if absent, negated := strings.CutPrefix(part, "!"); negated {
			if strings.Contains(text, absent) {
				t.Errorf("%q is in:\n%s", absent, text)
			}
		} else if _, after, found := strings.Cut(rest, part); found {
			rest = after
		} else {
			t.Errorf("%q is missing, or out of its turn, in:\n%s", part, text)
		}
	}
}
