package codec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// frames gives what a backtrace would show at p.
func frames(p *origin.Pos) string {
	var all []string
	for ; p != nil; p = p.Call {
		all = append(all, fmt.Sprintf("%s at %s:%d", p.In.Name, p.File, p.Line))
	}
	return strings.Join(all, ", ")
}

func TestStoredCodeTellsItsInlinedCalls(t *testing.T) {
	const inScale = "scale at origins.ml:3, step at rules.mll:100,  at rules.mll:102"
	var products, statements []string
	open("testdata/v2/origins-g.fminor.pb").units[0].Term.Walk(func(node *term.Term) {
		if node.IsPrim(prim.Mul) && node.Pos.File == "origins.ml" {
			products = append(products, frames(node.Pos))
		}
	})
	if want := "times at origins.ml:2, " + inScale; !slices.Equal(products, []string{want, want}) {
		t.Errorf("the products come from %q, want twice %q", products, want)
	}
	for _, f := range open("testdata/v2/origins-g.cminor.pb").units[0].Cminor.Funcs {
		for _, place := range f.Places {
			if place.Origin.Definition() != nil && place.Origin.In.Name == "step" {
				statements = append(statements, frames(place.Origin))
			}
		}
	}
	if want := "step at rules.mll:100,  at rules.mll:102"; !slices.Contains(statements, want) {
		t.Errorf("the statements of step come from %q, want %q", statements, want)
	}
}
