package term

import "rules_ml/compiler/internal/ir/prim"

// The functions of this file build named terms.

// NewRef uses v.
func NewRef(v *Var) *Term { return &Term{Op: Ref, Var: v} }

// NewRefs uses each of vars.
func NewRefs(vars []*Var) []*Term {
	refs := make([]*Term, len(vars))
	for i, v := range vars {
		refs[i] = NewRef(v)
	}
	return refs
}

// NewVars makes n variables that have no name.
func NewVars(n int) []*Var {
	vars := make([]*Var, n)
	for i := range vars {
		vars[i] = &Var{}
	}
	return vars
}

// NewConst is the literal c.
func NewConst(c prim.Const) *Term { return &Term{Op: Const, Const: c} }

// NewInt is an immediate. Unit and false are 0.
func NewInt(n int64) *Term { return NewConst(prim.Const{Bits: n}) }

// NewBool is true or false.
func NewBool(b bool) *Term {
	if b {
		return NewInt(1)
	}
	return NewInt(0)
}

// NewString is a string literal.
func NewString(s string) *Term { return NewConst(prim.Const{Kind: prim.StringConst, Text: s}) }

// NewGlobal uses the Def with that name.
func NewGlobal(name string) *Term { return &Term{Op: Global, Sym: name} }

// NewFun is the function of params.
func NewFun(params []*Var, body *Term) *Term {
	return &Term{Op: Fun, Vars: params, Args: []*Term{body}}
}

// NewMultiFun is a function of params that gives several results at once.
func NewMultiFun(params []*Var, results int, body *Term) *Term {
	return &Term{Op: Fun, n: results, Vars: params, Args: []*Term{body}}
}

// NewIndex uses, in a nameless term, the variable that is bound so many binders out.
func NewIndex(index int) *Term { return &Term{Op: Ref, n: index} }

// NewConstruct applies a constructor of the unit's Types[dataType].
func NewConstruct(dataType int32, constructor int, args ...*Term) *Term {
	return &Term{Op: Construct, Type: dataType, n: constructor, Args: args}
}

// NewApply applies f.
func NewApply(f *Term, args ...*Term) *Term {
	return &Term{Op: Apply, Args: append([]*Term{f}, args...)}
}

// NewLet binds v in body.
func NewLet(v *Var, bound, body *Term) *Term {
	one := &struct {
		Term
		vars [1]*Var
		args [2]*Term
	}{}
	one.vars[0], one.args[0], one.args[1] = v, bound, body
	one.Op, one.Vars, one.Args = Let, one.vars[:], one.args[:]
	return &one.Term
}

// NewSeq evaluates first for its effects, then second.
func NewSeq(first, second *Term) *Term { return &Term{Op: Let, Args: []*Term{first, second}} }

// NewIf chooses by a boolean.
func NewIf(condition, then, otherwise *Term) *Term {
	return &Term{Op: If, Args: []*Term{condition, then, otherwise}}
}

// NewPrim applies a primitive that takes no immediate.
func NewPrim(p prim.Prim, args ...*Term) *Term { return &Term{Op: Prim, Prim: p, Args: args} }

// NewIndexed applies a primitive with the immediate n.
func NewIndexed(p prim.Prim, n int, args ...*Term) *Term {
	return &Term{Op: Prim, Prim: p, n: n, Args: args}
}

// NewBlock makes an immutable block.
func NewBlock(tag int, fields ...*Term) *Term { return &Term{Op: Block, n: tag, Args: fields} }

// NewJoin lets body jump to handler.
func NewJoin(label int, body *Term, params []*Var, handler *Term) *Term {
	return &Term{Op: Join, n: label, Vars: params, Args: []*Term{body, handler}}
}

// NewLoop lets body jump to its own start.
func NewLoop(label int, vars []*Var, initial []*Term, body *Term) *Term {
	return &Term{Op: Loop, n: label, Vars: vars, Args: append(initial[:len(initial):len(initial)], body)}
}

// NewJump goes to a label.
func NewJump(label int, args ...*Term) *Term { return &Term{Op: Jump, n: label, Args: args} }

// NewTry binds exn to what escapes body.
func NewTry(body *Term, exn *Var, handler *Term) *Term {
	return &Term{Op: Try, Vars: []*Var{exn}, Args: []*Term{body, handler}}
}

// NewAssign changes the mutable variable v.
func NewAssign(v *Var, value *Term) *Term { return &Term{Op: Assign, Var: v, Args: []*Term{value}} }
