package pipeline

import (
	"cmp"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// withSourceNames returns a copy of a closed unit, in which private functions are named as in the source.
func withSourceNames(u *term.Unit) *term.Unit {
	names := sourceNames(u)
	var rename func(t *term.Term) *term.Term
	rename = func(t *term.Term) *term.Term {
		if t == nil {
			return nil
		}
		if t = t.Map(rename); t.Op == term.Call || t.Op == term.Closure {
			t.Sym = cmp.Or(names[t.Sym], t.Sym)
		}
		return t
	}
	return u.MapDefs(rename).MapFuncs(func(f *term.Func) *term.Func {
		renamed := *f
		renamed.Name, renamed.Body = cmp.Or(names[f.Name], f.Name), rename(f.Body)
		return &renamed
	})
}

// sourceNames gives distinct names such as Queens.solve, Queens.solve.place and
// Queens.solve.fun.2 to the functions whose names were made up.
func sourceNames(u *term.Unit) map[string]string {
	labels, taken := map[string]string{}, map[string]int{}
	for _, d := range u.Defs {
		labels[d.Name] = d.Label
	}
	for _, f := range u.Funcs {
		labels[f.Name], taken[f.Name] = f.Label, 1
	}
	names := map[string]string{}
	for _, f := range u.Funcs {
		owner, lifted := naming.Owner(f.Name)
		name := naming.Origin(owner)
		if naming.IsInternal(name) {
			name = naming.Member(naming.UnitOf(name), cmp.Or(labels[owner], "entry"))
		}
		if lifted {
			name = naming.Member(name, cmp.Or(f.Label, "fun"))
		}
		if f.Exported || name == f.Name || naming.MayBeData(name) {
			continue
		}
		for base := name; taken[name] > 0; name = naming.Lifted(base, taken[base]) {
			taken[base]++
		}
		names[f.Name], taken[name] = name, 1
	}
	return names
}
