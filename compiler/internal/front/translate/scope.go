package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// value is what an identifier stands for. Using it has no effect.
type value interface {
	term() *term.Term
	// field gives a structure's field.
	field(i int) value
}

// atom is a value that exists at run time: a variable, a global, or a field of one.
type atom struct{ use *term.Term }

func (a atom) term() *term.Term  { return a.use.Shallow() }
func (a atom) field(i int) value { return atom{term.NewIndexed(prim.Field, i, a.use)} }

// structure is a module whose fields are known one by one.
type structure []value

func (s structure) field(i int) value { return s[i] }

func (s structure) term() *term.Term {
	if len(s) == 0 {
		return term.NewInt(0)
	}
	block := term.NewBlock(0)
	for _, field := range s {
		block.Args = append(block.Args, field.term())
	}
	return block
}

// foreign is a structure of another unit, whose fields are globals.
type foreign struct {
	t    *translator
	path *types.Path
}

func (f foreign) field(i int) value {
	item := f.path.Signature().Fields()[i]
	return f.t.path(f.path.Child(item.Space, item.Name))
}

func (f foreign) term() *term.Term {
	fields := make(structure, len(f.path.Signature().Fields()))
	for i := range fields {
		fields[i] = f.field(i)
	}
	return fields.term()
}

// path finds the value of a path.
func (t *translator) path(p *types.Path) value {
	if v := t.values[p]; v != nil {
		return v
	}
	switch p = p.Canonical(); {
	case p.Builtin == types.Exception:
		return atom{predefined(p.Name)}
	case p.Root().Unit && p.Space == types.ModuleName && p.Signature() != nil:
		return foreign{t, p}
	case t.CheckedInts && isAbs(p):
		return checkedAbs{t, t.lastModule}
	case p.Root().Unit && p.Root().Name == t.out.Name:
		panic(diag.Errorf(diag.WholeFile(t.Source), "The module %s uses a value of its own by way of another module: %s", t.out.Name, types.PathName(p)))
	case p.Root().Unit:
		return atom{term.NewGlobal(globalName(p))}
	case p.Parent != nil:
		return t.path(p.Parent).field(p.Slot())
	default:
		return t.values[p]
	}
}

func globalName(p *types.Path) string {
	if p.Parent == nil {
		return p.Name
	}
	return symbol(globalName(p.Parent), p)
}

func predefined(exception string) *term.Term {
	return term.NewConst(prim.Const{Kind: prim.ExceptionConst, Text: exception})
}

// scope gathers definitions: as Defs at the top of a unit, and elsewhere as the start of a term.
type scope struct {
	t     *translator
	top   bool
	steps []func(rest *term.Term) *term.Term
}

func (t *translator) local() *scope { return &scope{t: t} }

// around ends a local scope with body.
func (s *scope) around(body *term.Term) *term.Term {
	for _, step := range slices.Backward(s.steps) {
		body = step(body)
	}
	return body
}

func (s *scope) add(step func(rest *term.Term) *term.Term) { s.steps = append(s.steps, step) }

// run evaluates code, which gives unit, for its effects.
func (s *scope) run(code *term.Term) {
	if s.top {
		s.t.define("", code)
		return
	}
	s.add(func(rest *term.Term) *term.Term { return term.NewSeq(code, rest) })
}

// drop evaluates e for its effects. A Def would keep its value alive for good.
func (s *scope) drop(e typed.Expr) {
	code := s.t.expr(e)
	if s.top && types.Classify(e.Base().Type) != types.ImmediateClass {
		code = term.NewSeq(code, term.NewInt(0))
	}
	s.run(code)
}

// hold evaluates code, unless it is a mere name, and gives its value. At the top of
// a unit that value lives as long as the program.
func (s *scope) hold(code *term.Term) atom {
	if code.Op == term.Ref || code.Op == term.Global || code.Op == term.Const {
		return atom{code}
	}
	if s.top {
		return atom{term.NewGlobal(s.t.define("", code).Name)}
	}
	return atom{term.NewRef(s.let(&term.Var{}, code))}
}

// variable is like hold in a local scope, but always gives a variable.
func (s *scope) variable(code *term.Term) *term.Var {
	if code.Op == term.Ref {
		return code.Var
	}
	return s.let(&term.Var{}, code)
}

func (s *scope) let(v *term.Var, code *term.Term) *term.Var {
	s.t.definitions[v] = code
	s.add(func(rest *term.Term) *term.Term {
		// As in ocamlopt, the call in let r = f x in r is a tail call.
		if returns(rest, v) {
			return code
		}
		return term.NewLet(v, code, rest)
	})
	return v
}

// returns reports whether code only gives the value of v, perhaps under another name.
func returns(code *term.Term, v *term.Var) bool {
	is := func(use *term.Term, v *term.Var) bool { return use.Op == term.Ref && use.Var == v }
	return is(code, v) || code.Op == term.Let && len(code.Vars) == 1 && is(code.Args[0], v) && is(code.Last(), code.Vars[0])
}

// bind has an identifier stand for the value of code.
func (s *scope) bind(ident *types.Path, code *term.Term) {
	switch {
	case code.Op == term.Global:
		s.t.values[ident] = atom{term.NewGlobal(code.Sym)}
	case s.top:
		s.t.values[ident] = atom{term.NewGlobal(s.t.define(ident.Name, code).Name)}
	default:
		s.let(s.t.declare(ident), code)
	}
}

// functions binds identifiers to functions, which see all of them.
func (s *scope) functions(idents []*types.Path, function func(i int) *term.Term) {
	if s.top {
		defs := make([]*term.Def, len(idents))
		for i, ident := range idents {
			defs[i] = s.t.define(ident.Name, nil)
			s.t.values[ident] = atom{term.NewGlobal(defs[i].Name)}
		}
		for i, d := range defs {
			d.Body = function(i)
		}
		return
	}
	if len(idents) == 0 {
		return
	}
	group := &term.Term{Op: term.LetRec}
	for _, ident := range idents {
		group.Vars = append(group.Vars, s.t.declare(ident))
	}
	for i := range idents {
		group.Args = append(group.Args, function(i))
		s.t.definitions[group.Vars[i]] = group.Last()
	}
	s.add(func(rest *term.Term) *term.Term {
		group.Args = append(group.Args, rest)
		return group
	})
}
