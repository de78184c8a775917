package warn

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// eachVariable visits what a pattern binds. For an or-pattern, that is at its left.
func eachVariable(p typed.Pattern, visit func(ident *types.Path, at diag.Span, alias bool)) {
	switch p := p.(type) {
	case *typed.VarPattern:
		visit(p.Var, p.Span, false)
	case *typed.AliasPattern:
		eachVariable(p.Pattern, visit)
		visit(p.Var, p.Span, true)
	case *typed.OrPattern:
		eachVariable(p.Left, visit)
	default:
		for _, part := range matching.Parts(p) {
			eachVariable(part, visit)
		}
	}
}

// variable gives a variable its note, and returns its place among the declarations, or -1.
func (w *Watcher) variable(ident *types.Path, at diag.Span, warning diag.Warning) int {
	d := declaration{note: &types.Note{}, at: at, warning: warning, what: "variable", name: ident.Name}
	if ident.Space == types.ModuleName {
		d.warning, d.what = diag.UnusedModule, "module"
	} else if warning == diag.UnusedValue {
		d.what = "value"
	}
	if ident.Note = d.note; strings.HasPrefix(ident.Name, "_") {
		return -1
	}
	w.declarations = append(w.declarations, d)
	return len(w.declarations) - 1
}

// Bind watches the variables of a case or a parameter.
func (w *Watcher) Bind(p typed.Pattern) {
	if !w.may(diag.UnusedVar, diag.UnusedVarStrict, diag.UnusedModule) {
		return
	}
	if w.matchedLets[p.Base().Span.Start] {
		w.binding(p, diag.UnusedVar)
		return
	}
	eachVariable(p, func(ident *types.Path, at diag.Span, alias bool) {
		if alias {
			w.variable(ident, at, diag.UnusedVar)
		} else if w.may(diag.UnusedVarStrict) || ident.Space == types.ModuleName {
			w.variable(ident, at, diag.UnusedVarStrict)
		}
	})
}

// MatchedLet says that a binding is about to be typed as a match, though OCaml takes it for a let.
func (w *Watcher) MatchedLet(b ast.Binding) { w.matchedLets[b.Pattern.Base().Span.Start] = true }

// binding watches the variables of one binding of a let, and returns their notes.
func (w *Watcher) binding(p typed.Pattern, warning diag.Warning) (notes []*types.Note) {
	var places []int
	eachVariable(p, func(ident *types.Path, at diag.Span, _ bool) {
		if place := w.variable(ident, at, warning); place >= 0 && w.declarations[place].warning == diag.UnusedVar {
			places = append(places, place)
		}
		ident.Note.Alerts, notes = w.alerts[at.Start], append(notes, ident.Note)
	})
	for _, place := range places {
		w.declarations[place].siblings = notes
	}
	return notes
}

// Let watches bindings whose patterns have been typed. They are an item's if the let has no body.
func (w *Watcher) Let(written []ast.Binding, bindings []typed.Binding, rec, item bool) *Group {
	warning := diag.UnusedVar
	if item {
		warning = diag.UnusedValue
	}
	for i, b := range bindings {
		if _, dropped := written[i].Pattern.(*ast.AnyPattern); dropped {
			w.dropped(written[i].Expr, b.Pattern.Base().Type, false)
		}
		w.Cases([]typed.Case{{Pattern: b.Pattern}})
	}
	if !w.may(warning, diag.UnusedVarStrict, diag.UnusedRec, diag.UnusedModule) && len(w.alerts) == 0 {
		return nil
	}
	members := make([][]*types.Note, len(bindings))
	for i, b := range bindings {
		members[i] = w.binding(b.Pattern, warning)
	}
	if !rec {
		return nil
	}
	g := w.newGroup(members)
	w.postponed = append(w.postponed, func() {
		if !slices.ContainsFunc(g.needs, func(needed []*types.Note) bool { return len(needed) > 0 }) {
			w.warn(diag.UnusedRec, written[0].Pattern.Base().Span, "unused rec flag.")
		}
	})
	return g
}

// Group is some definitions that see each other. That one of them names another counts only if it is itself used.
type Group struct {
	// members has what each definition declares, and needs what of the group it names.
	members, needs [][]*types.Note
	held           []*types.Note
}

func (w *Watcher) newGroup(members [][]*types.Note) *Group {
	g := &Group{members: members}
	g.hold(&g.held)
	w.groups = append(w.groups, g)
	return g
}

func (g *Group) hold(list *[]*types.Note) {
	for _, notes := range g.members {
		for _, n := range notes {
			n.Held = list
		}
	}
}

// Next says that one more definition has been typed. The group may be nil.
func (g *Group) Next() {
	if g == nil {
		return
	}
	if g.needs, g.held = append(g.needs, g.held), nil; len(g.needs) == len(g.members) {
		g.hold(nil)
	}
}

// release counts the uses inside the definitions that are used.
func (g *Group) release() {
	var work []*types.Note
	needs := map[*types.Note][]*types.Note{}
	for i, notes := range g.members {
		for _, n := range notes {
			if needs[n] = g.needs[i]; n.Uses != 0 {
				work = append(work, n)
			}
		}
	}
	for ; len(work) > 0; work = work[1:] {
		for _, n := range needs[work[0]] {
			if n.Uses == 0 {
				n.Uses, work = types.Mentioned, append(work, n)
			}
		}
	}
}

func anyUsed(notes []*types.Note) bool {
	return slices.ContainsFunc(notes, func(n *types.Note) bool { return n.Uses != 0 })
}
