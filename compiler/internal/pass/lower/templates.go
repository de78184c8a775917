package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Template is the fixed code of a primitive. Its first variables hold the operands.
type Template struct {
	Takes       []prim.Kind
	Steps       []cminor.Stmt
	Yields      []*cminor.Expr
	Temporaries []cminor.Type
	StackBytes  int
}

// Expansion gives what Expand makes of an inline primitive that allocates nothing, when its operands are variables.
func Expansion(m layout.Machine, p prim.Prim, immediate int) *Template {
	b := newUnit("", Options{Machine: m}).builder(&cminor.Func{})
	code, t := &Template{}, &term.Term{Op: term.Prim, Prim: p}
	t.SetImm(immediate)
	for i := range p.Info().Arity {
		operand := &term.Var{Kind: p.OperandKind(immediate, i)}
		b.into([]*term.Var{operand})
		code.Takes, t.Args = append(code.Takes, operand.Kind), append(t.Args, term.NewRef(operand))
	}
	operands := len(b.fn.Vars)
	switch {
	case p == prim.Opaque:
		b.primitive(t, destination{})
		code.Yields = b.values(t.Args)
	case p.Has(prim.Writes):
		b.primitive(t, destination{})
		code.Yields = []*cminor.Expr{b.tagged(0)}
	default:
		code.Yields = b.compute(t)
	}
	for _, v := range b.fn.Vars[operands:] {
		code.Temporaries = append(code.Temporaries, v.Type)
	}
	code.Steps, code.StackBytes = b.code, b.fn.StackBytes
	return code
}

type templateKey struct {
	prim      prim.Prim
	immediate int
}

// template is Templates.template_of.
func (f *faithful) template(t *term.Term) *Template {
	key := templateKey{t.Prim, t.Imm()}
	switch {
	case t.Prim.InRuntime():
		return runtimeTemplate(runtimeSymbol(t.Prim), len(t.Args))
	case t.Prim == prim.Eq || t.Prim == prim.Ne:
		if !slices.ContainsFunc(t.Args, isImmediate) {
			return runtimeTemplate(runtimeSymbol(t.Prim), len(t.Args))
		}
	case t.Prim == prim.SetYoungField:
		key.prim = prim.SetField
	}
	if f.templates[key] == nil {
		f.templates[key] = Expansion(f.Machine, key.prim, key.immediate)
	}
	return f.templates[key]
}

func runtimeTemplate(callee *cminor.Expr, operands int) *Template {
	result := cminor.Var(operands)
	return &Template{
		Takes: make([]prim.Kind, operands), Yields: []*cminor.Expr{local(result)}, Temporaries: []cminor.Type{cminor.Word},
		Steps: []cminor.Stmt{&cminor.Call{Results: []cminor.Var{result}, Target: callee, Args: locals(span(0, operands))}},
	}
}

func span(first cminor.Var, count int) []cminor.Var {
	vars := make([]cminor.Var, count)
	for i := range vars {
		vars[i] = first + cminor.Var(i)
	}
	return vars
}

// substitute puts args for the variables of e, and folds constants as Lower.operation does.
func (a arithmetic) substitute(args []*cminor.Expr, e *cminor.Expr) *cminor.Expr {
	if e.Op == cminor.Local {
		return args[e.Var]
	}
	out := mapArgs(e, func(arg *cminor.Expr) *cminor.Expr { return a.substitute(args, arg) })
	if len(out.Args) != 2 || out.Args[1].Op != cminor.IntConst {
		return out
	}
	x, y := out.Args[0], out.Args[1].Int
	isShift := out.Op >= cminor.ShiftLeft && out.Op <= cminor.ShiftRightSigned
	if x.Op == cminor.IntConst && (!isShift || uint64(y) < uint64(8*a.word)) {
		if n, ok := cminor.Compute(out.Op, x.Int, y, int(a.word)); ok {
			return a.constant(n)
		}
	}
	if out.Op == cminor.Add && x.Op == cminor.Add && x.Args[1].Op == cminor.IntConst {
		return operate(cminor.Add, x.Args[0], a.constant(x.Args[1].Int+y))
	}
	return out
}

func mapArgs(e *cminor.Expr, f func(*cminor.Expr) *cminor.Expr) *cminor.Expr {
	if len(e.Args) == 0 {
		return e
	}
	out := *e
	out.Args = mapped(e.Args, f)
	return &out
}

func mapped[A, B any](list []A, f func(A) B) []B {
	out := make([]B, len(list))
	for i, a := range list {
		out[i] = f(a)
	}
	return out
}

// mover copies a template's code, so that its first variable is this one.
type mover cminor.Var

func (m mover) variable(v cminor.Var) cminor.Var { return v + cminor.Var(m) }

func (m mover) expr(e *cminor.Expr) *cminor.Expr {
	if e.Op == cminor.Local {
		return local(m.variable(e.Var))
	}
	return mapArgs(e, m.expr)
}

func (m mover) stmt(s cminor.Stmt) cminor.Stmt {
	switch s := s.(type) {
	case *cminor.Assign:
		return &cminor.Assign{Var: m.variable(s.Var), Value: m.expr(s.Value)}
	case *cminor.Store:
		return &cminor.Store{Chunk: s.Chunk, Address: m.expr(s.Address), Value: m.expr(s.Value)}
	case *cminor.Call:
		return &cminor.Call{Results: mapped(s.Results, m.variable), Target: s.Target, Args: mapped(s.Args, m.expr), Rare: s.Rare}
	case *cminor.Raise:
		return &cminor.Raise{Value: m.expr(s.Value)}
	case *cminor.If:
		return &cminor.If{Condition: m.expr(s.Condition), Then: mapped(s.Then, m.stmt), Else: mapped(s.Else, m.stmt), Unlikely: s.Unlikely}
	default:
		panic("a template has a statement with a label")
	}
}
