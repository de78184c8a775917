package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// unboxRefs replaces a mutable block that never leaves its function by a variable for each field.
//
//	let r = mutable block(0) in set_field[0](r, x)   ⇒   let mutable r = 0 in r <- x
func unboxRefs(d *def) {
	c := d.survey()
	fields := map[*term.Var][]*term.Var{}
	term.Walk(d.body, func(t *term.Term) {
		if t.Op == term.Let && len(t.Vars) == 1 {
			v, block := t.Vars[0], t.Args[0]
			u := c.of(v)
			if (block.Op == term.Block && block.Mutable || block.IsPrim(prim.MakeFloats)) && len(block.Args) <= maxParams &&
				!v.Mutable && u.captures == 0 && u.uses == u.accesses+u.reads {
				for range block.Args {
					field := &term.Var{Name: v.Name, Mutable: true}
					if block.Op == term.Prim {
						field.Kind = prim.Float
					}
					fields[v] = append(fields[v], field)
				}
			}
		}
		// Obj.magic can lead to an access that does not fit the block.
		if vars := accessed(t, fields); vars != nil {
			isFloat := t.Prim == prim.FloatField || t.Prim == prim.SetFloatField
			if t.Imm() >= len(vars) || isFloat != (vars[0].Kind == prim.Float) {
				delete(fields, t.Args[0].Var)
			}
		}
	})
	if len(fields) == 0 {
		return
	}
	d.set(rewrite(d.body, func(t *term.Term) *term.Term {
		if vars := accessed(t, fields); vars != nil && len(t.Args) == 1 {
			return term.NewRef(vars[t.Imm()])
		} else if vars != nil {
			return term.NewAssign(vars[t.Imm()], t.Args[1])
		}
		if t.Op != term.Let || len(t.Vars) != 1 {
			return t
		}
		body := t
		for i, field := range slices.Backward(fields[t.Vars[0]]) {
			if body == t {
				body = t.Last()
			}
			body = term.NewLet(field, t.Args[0].Args[i], body)
		}
		return body
	}))
}

// accessed returns the variables of the block that t reads or writes, if it has any.
func accessed(t *term.Term, fields map[*term.Var][]*term.Var) []*term.Var {
	if t.Op == term.Prim && (isAccess(t.Prim) || t.Prim == prim.Field) {
		return fields[t.Args[0].Var]
	}
	return nil
}
