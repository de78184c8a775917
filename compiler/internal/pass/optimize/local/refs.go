package local

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// UnboxRefs replaces a mutable block by a variable for each field.
//
//	let r = mutable block(0) in set_field[0](r, x)   ⇒   let mutable r = 0 in r <- x
//
// Every use of the block must be an access, from its own function, to a field that it has.
func UnboxRefs(d *program.Def) {
	c := d.Census()
	fields := fieldVars{}
	term.Walk(d.Body, func(t *term.Term) {
		if analysis.BindsOne(t) {
			fields.propose(t.Vars[0], t.Args[0], c.Of(t.Vars[0]))
		}
		// Obj.magic can lead to an access that does not fit the block.
		if vars := fields.accessed(t); vars != nil && (t.Imm() >= len(vars) || (t.Prim.Operand(0) == prim.Floats) != (vars[0].Kind == prim.Float)) {
			delete(fields, t.Args[0].Var)
		}
	})
	if len(fields) > 0 {
		d.Set(analysis.Rewrite(d.Body, fields.node))
	}
}

// fieldVars gives the variables that take the place of each block.
type fieldVars map[*term.Var][]*term.Var

func (fields fieldVars) propose(v *term.Var, block *term.Term, u *analysis.Usage) {
	flat := block.IsPrim(prim.MakeFloats)
	if !flat && (block.Op != term.Block || !block.Mutable) || len(block.Args) > analysis.MaxParams || u.Captures > 0 || u.Uses != u.Accesses+u.Reads {
		return
	}
	for range block.Args {
		field := &term.Var{Name: v.Name, Mutable: true}
		if flat {
			field.Kind = prim.Float
		}
		fields[v] = append(fields[v], field)
	}
}

// accessed returns the variables of the block that t reads or writes, if it has any.
func (fields fieldVars) accessed(t *term.Term) []*term.Var {
	if t.Op == term.Prim && t.Prim.AccessesField() {
		return fields[t.Args[0].Var]
	}
	return nil
}

func (fields fieldVars) node(t *term.Term) *term.Term {
	switch vars := fields.accessed(t); {
	case vars != nil && t.Prim.Has(prim.Writes):
		return term.NewAssign(vars[t.Imm()], t.Args[1]).At(t.Pos)
	case vars != nil:
		return term.NewRef(vars[t.Imm()])
	case !analysis.BindsOne(t) || fields[t.Vars[0]] == nil:
		return t
	}
	body := t.Last()
	for i, field := range slices.Backward(fields[t.Vars[0]]) {
		body = term.NewLet(field, t.Args[0].Args[i], body)
	}
	return body
}
