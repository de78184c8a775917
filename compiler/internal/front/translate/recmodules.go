package translate

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// recModules evaluates recursive modules as the manual says. One that holds only
// functions, lazy values and classes is safe: it gets a stand-in first, and is evaluated
// last. Any other is evaluated after the others like it that it uses.
func (t *translator) recModules(s *scope, group []*typed.RecModule, prefix string) {
	safe, fills := make([]bool, len(group)), make([]func(value), len(group))
	for i, m := range group {
		if safe[i] = isSafe(m.Var); safe[i] {
			t.values[m.Var], fills[i] = t.moduleStandIn(s, m.Var, m.Module.ModuleBase().Span)
		}
	}
	order := evaluationOrder(group, safe)
	for _, last := range [...]bool{false, true} {
		for _, i := range order {
			if m := group[i]; safe[i] == last {
				if t.bindModule(s, &typed.BindModule{Var: m.Var, Module: m.Module}, prefix); last {
					fills[i](t.values[m.Var])
				}
			}
		}
	}
}

func evaluationOrder(group []*typed.RecModule, safe []bool) (order []int) {
	var visit func(i int, waiting []int)
	visit = func(i int, waiting []int) {
		if start := slices.Index(waiting, i); start >= 0 {
			var names []string
			for _, j := range append(waiting[start:], i) {
				names = append(names, group[j].Var.Name)
			}
			panic(diag.Errorf(group[i].Module.ModuleBase().Span, "Cannot safely evaluate the definition of the following cycle\n"+
				"of recursively-defined modules: %s.\nThere are no safe modules in this cycle.", strings.Join(names, " -> ")))
		}
		if slices.Contains(order, i) {
			return
		}
		if !safe[i] {
			for _, j := range slices.Sorted(slices.Values(group[i].Uses)) {
				visit(j, append(waiting, i))
			}
		}
		order = append(order, i)
	}
	for i := range group {
		visit(i, nil)
	}
	return order
}

func isSafe(p *types.Path) bool {
	switch p.Space {
	case types.ValueName:
		t := types.Expand(p.Value().Type)
		return t.Kind == types.Arrow || t.Is(types.Lazy)
	case types.ModuleName:
		sig := p.Signature()
		return sig != nil && !slices.ContainsFunc(sig.Fields(), func(item *types.Path) bool { return !isSafe(p.Child(item.Space, item.Name)) })
	default:
		return p.Space == types.ClassName
	}
}

// moduleStandIn makes a stand-in for what p names, and returns it with the way to fill it.
func (t *translator) moduleStandIn(s *scope, p *types.Path, at diag.Span) (value, func(value)) {
	switch p.Space {
	case types.ValueName:
		return t.standIn(s, types.Expand(p.Value().Type).Is(types.Lazy), at)
	case types.ClassName:
		return t.classStandIn(s, at)
	}
	items := p.Signature().Fields()
	return standIns(len(items), func(i int) (value, func(value)) {
		return t.moduleStandIn(s, p.Child(items[i].Space, items[i].Name), at)
	})
}

func (t *translator) classStandIn(s *scope, at diag.Span) (value, func(value)) {
	return standIns(classFields, func(int) (value, func(value)) { return t.standIn(s, false, at) })
}

func standIns(n int, each func(i int) (value, func(value))) (value, func(value)) {
	fields, fills := make(structure, n), make([]func(value), n)
	for i := range fields {
		fields[i], fills[i] = each(i)
	}
	return fields, func(actual value) {
		for i, fill := range fills {
			fill(actual.field(i))
		}
	}
}

// standIn makes a cell with two fields for a function or a lazy value. The first is what a
// use reads. Until the cell is filled that passes on to the second, which raises; so whoever
// has kept it reaches the true value later.
func (t *translator) standIn(s *scope, lazy bool, at diag.Span) (value, func(value)) {
	cell, arg := s.hold(newBlock(2)), &term.Var{}
	read := func(i int) *term.Term { return term.NewIndexed(prim.MutableField, i, cell.term()) }
	write := func(i int, v *term.Term) *term.Term { return term.NewIndexed(prim.SetField, i, cell.term(), v) }
	undefined := term.NewFun(term.NewVars(1), t.raiseAt("Undefined_recursive_module", at))
	forward := term.NewFun([]*term.Var{arg}, term.NewApply(read(1), term.NewRef(arg)))
	if lazy {
		undefined = term.NewIndexed(prim.MakeLazy, layout.LazyTag, undefined)
		forward = term.NewIndexed(prim.MakeLazy, layout.LazyTag, term.NewFun(term.NewVars(1), term.NewLet(arg, read(1), t.Force(arg))))
	}
	s.run(term.NewSeq(write(0, forward), write(1, undefined)))
	return atom{read(0)}, func(actual value) {
		itself := term.NewPrim(prim.Eq, actual.term(), read(0))
		s.run(term.NewIf(itself, term.NewInt(0), term.NewSeq(write(1, actual.term()), write(0, read(1)))))
	}
}
