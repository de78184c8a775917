package pipeline

import (
	"strings"

	"rules_ml/compiler/internal/ir/term"
)

// withSourceNames returns a copy of a closed unit, in which each private
// function's name ends with what the source calls it.
func withSourceNames(u *term.Unit) *term.Unit {
	names := map[string]string{}
	for _, f := range u.Funcs {
		names[f.Name] = f.Name
		if !f.Exported && f.Label != "" && !strings.Contains(f.Name, "."+f.Label+"#") {
			names[f.Name] += ".." + f.Label
		}
	}
	var rename func(t *term.Term) *term.Term
	rename = func(t *term.Term) *term.Term {
		if t == nil {
			return nil
		}
		if t = t.Map(rename); t.Op == term.Call || t.Op == term.Closure {
			t.Sym = names[t.Sym]
		}
		return t
	}
	return u.MapDefs(rename).MapFuncs(func(f *term.Func) *term.Func {
		renamed := *f
		renamed.Name, renamed.Body = names[f.Name], rename(f.Body)
		return &renamed
	})
}
