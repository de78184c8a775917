package validate

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Closures checks that the Fml unit after is the nML unit before, with each
// closure holding exactly its function's free variables: every slot is read,
// none repeats another, and each gives the variable that before has there.
//
// It walks the two units side by side. On both it looks through the names of
// inert terms, such as functions and constant data, so it need not know which
// of those the pass made static.
func Closures(before, after *term.Unit) error {
	if err := slots(after); err != nil {
		return err
	}
	before = before.MapDefs(term.Open)
	c := &comparison{
		source: definitions(before), target: definitions(after), funcs: map[string]*term.Func{},
		means: map[*term.Var]*term.Term{}, slots: map[*term.Var][]*term.Term{}, inertLets: map[*term.Term]bool{},
		vars: map[*term.Var]*term.Var{}, labels: map[int]int{}, made: map[any]*term.Term{},
	}
	for _, f := range after.Funcs {
		c.funcs[f.Name] = f
	}
	if err := c.unit(before); err != nil {
		return err
	}
	for i := 0; i < len(c.pending); i++ {
		next := c.pending[i]
		if err := c.same(next.source, next.target.Body); err != nil {
			return inFunction(next.target.Name, err)
		}
	}
	return nil
}

func definitions(u *term.Unit) map[string]*term.Def {
	defs := make(map[string]*term.Def, len(u.Defs))
	for _, d := range u.Defs {
		defs[d.Name] = d
	}
	return defs
}

// comparison relates the terms of a source in nML, called s, to those of a target in Fml, called t.
type comparison struct {
	source, target map[string]*term.Def
	funcs          map[string]*term.Func
	// means gives the term for which a variable of either side stands, and slots
	// those for which the slots of a closure parameter do.
	means     map[*term.Var]*term.Term
	slots     map[*term.Var][]*term.Term
	inertLets map[*term.Term]bool
	// These three lead from the target to the source. The keys of made are blocks and Funcs.
	vars    map[*term.Var]*term.Var
	labels  map[int]int
	made    map[any]*term.Term
	pending []body
}

// body is a Func that is yet to be compared.
type body struct {
	source *term.Term
	target *term.Func
}

var errVariable = errors.New("a use gives another variable than in nML")

func differ(s, t *term.Term) error {
	return fmt.Errorf("%s stands where nML has another %s", t.Op, s.Op)
}

// unit compares the static Defs, the initialisation of the others, and Main.
func (c *comparison) unit(u *term.Unit) error {
	init := c.funcs[naming.Init(u.Name)]
	if init == nil || u.Main != nil && c.funcs[layout.MainSymbol] == nil {
		return errors.New("the unit's initialisation is missing")
	}
	steps := init.Body
	for _, d := range u.Defs {
		var err error
		switch kept := c.target[d.Name]; {
		case d.Exported && (kept == nil || !kept.Exported):
			err = errors.New("it is no longer exported")
		case kept != nil && kept.Body != nil:
			err = c.same(d.Body, kept.Body)
		case kept != nil || !c.inert(d.Body):
			steps, err = c.step(d, c.effects(steps))
		}
		if err != nil {
			return inFunction(d.Name, err)
		}
	}
	if !c.inert(c.effects(steps)) {
		return inFunction(init.Name, errors.New("it has a step that nML lacks"))
	}
	if u.Main != nil {
		c.pending = append(c.pending, body{u.Main, c.funcs[layout.MainSymbol]})
	}
	return nil
}

// effects skips the first steps of a sequence, while they are inert.
func (c *comparison) effects(steps *term.Term) *term.Term {
	for steps.Op == term.Let && c.inert(steps.Args[0]) {
		steps = steps.Last()
	}
	return steps
}

// step compares d with the first of steps, and returns the rest.
func (c *comparison) step(d *term.Def, steps *term.Term) (*term.Term, error) {
	if steps.Op != term.Let {
		return nil, errors.New("it is never evaluated")
	}
	t := steps.Args[0]
	if c.target[d.Name] != nil {
		if t.Op != term.SetGlobal || t.Sym != d.Name {
			return nil, errors.New("its cell is not filled in its turn")
		}
		t = t.Args[0]
	}
	return steps.Last(), c.same(d.Body, t)
}

// inert reports whether t only names or builds data.
func (c *comparison) inert(t *term.Term) bool {
	switch t.Op {
	case term.Const, term.Global, term.Fun, term.Closure:
		return true
	case term.Ref:
		return !t.Var.Mutable
	case term.Prim:
		return t.Prim == prim.Captured
	case term.Block:
		return !slices.ContainsFunc(t.Args, func(field *term.Term) bool { return !c.inert(field) })
	case term.Let, term.LetRec:
		inert, known := c.inertLets[t]
		if !known {
			inert = c.namesInert(t) && c.inert(t.Last())
			c.inertLets[t] = inert
		}
		return inert
	default:
		return false
	}
}

func (c *comparison) namesInert(t *term.Term) bool {
	return t.Op == term.LetRec || t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable && c.inert(t.Args[0])
}

// resolve looks through the names of inert terms, and through slots.
func (c *comparison) resolve(t *term.Term) *term.Term {
	for ; c.namesInert(t); t = t.Last() {
		for i, v := range t.Vars {
			c.means[v] = c.resolve(t.Args[i])
		}
	}
	switch {
	case t.Op == term.Ref && c.means[t.Var] != nil:
		return c.means[t.Var]
	case t.IsPrim(prim.Captured) && t.Imm() < len(c.slots[t.Args[0].Var]):
		return c.slots[t.Args[0].Var][t.Imm()]
	default:
		return t
	}
}

// unfold goes on through globals, as far as the terms of their Defs are inert.
func (c *comparison) unfold(t *term.Term, defs map[string]*term.Def) *term.Term {
	for range len(defs) {
		d := defs[t.Sym]
		if t.Op != term.Global || d == nil || c.target[d.Name] != nil && c.target[d.Name].Body == nil {
			break
		}
		t = c.resolve(d.Body)
	}
	return t
}

func (c *comparison) same(s, t *term.Term) error {
	s, t = c.resolve(s), c.resolve(t)
	if s.Op == term.Global && t.Op == term.Global && s.Sym == t.Sym {
		return nil
	}
	s, t = c.unfold(s, c.source), c.unfold(t, c.target)
	switch {
	case s.Op == term.Fun && t.Op == term.Closure:
		return c.closure(s, t)
	case s.Op == term.Apply:
		return c.application(s, t)
	case s.Op != t.Op && (s.Op == term.Ref || t.Op == term.Ref):
		return errVariable
	case !c.alike(s, t):
		return differ(s, t)
	case s.Var != c.vars[t.Var]:
		return errVariable
	case s.Op == term.Block:
		if first, err := c.pair(s, t); !first {
			return err
		}
	case s.Op == term.Join || s.Op == term.Loop:
		c.labels[t.Label()] = s.Label()
	}
	c.bind(s.Vars, t.Vars)
	return c.all(s.Args, t.Args)
}

// alike compares two nodes without their operands.
func (c *comparison) alike(s, t *term.Term) bool {
	if t.Op == term.Jump && s.Label() != c.labels[t.Label()] || s.Imm() != t.Imm() || s.Tag() != t.Tag() {
		return false
	}
	if s.Op != t.Op || s.Prim != t.Prim || s.Const != t.Const || s.Sym != t.Sym || !sameLength(s, t) {
		return false
	}
	return s.Op != term.Switch || slices.Equal(s.Cases.Ints, t.Cases.Ints) && slices.Equal(s.Cases.Tags, t.Cases.Tags)
}

func (c *comparison) all(s, t []*term.Term) error {
	for i := range s {
		if err := c.same(s[i], t[i]); err != nil {
			return err
		}
	}
	return nil
}

func (c *comparison) bind(s, t []*term.Var) {
	for i, v := range s {
		c.vars[t[i]] = v
	}
}

// pair records that t was made from s, and reports whether that is news.
func (c *comparison) pair(s *term.Term, t any) (first bool, err error) {
	switch c.made[t] {
	case nil:
		c.made[t] = s
		return true, nil
	case s:
		return false, nil
	default:
		return false, errVariable
	}
}

// application gathers the arguments of s from t, which may name them first and
// then pass them a few at a time.
func (c *comparison) application(s, t *term.Term) error {
	for args := s.Args[1:]; len(args) > 0; {
		switch t = c.resolve(t); {
		case t.Op == term.Let && len(t.Vars) == 1:
			c.means[t.Vars[0]], t = c.resolve(t.Args[0]), t.Last()
		case t.Op == term.Call && c.funcs[t.Sym].Arity() == len(args):
			return errors.Join(c.all(args, t.Args), c.callee(s.Args[0], t))
		case t.Op == term.Apply && len(t.Args)-1 <= len(args):
			rest := len(args) - (len(t.Args) - 1)
			if err := c.all(args[rest:], t.Args[1:]); err != nil {
				return err
			}
			args, t = args[:rest], t.Args[0]
		default:
			return differ(s, t)
		}
	}
	return c.same(s.Args[0], t)
}

// callee checks that call goes to the function s, with that function's closure.
func (c *comparison) callee(s, call *term.Term) error {
	f, closure := c.funcs[call.Sym], &term.Term{Op: term.Closure, Sym: call.Sym}
	if f.HasClosure {
		closure = c.resolve(call.Last())
	}
	if s = c.unfold(c.resolve(s), c.source); s.Op != term.Fun || closure.Op != term.Closure || closure.Sym != f.Name {
		return fmt.Errorf("%s is called, or given a closure, where nML has another function", f.Name)
	}
	return c.closure(s, closure)
}

// closure checks that t is a closure of the function s.
func (c *comparison) closure(s, t *term.Term) error {
	f := c.funcs[t.Sym]
	if first, err := c.pair(s, f); !first {
		return err
	}
	if err := c.open(f, t); err != nil {
		return err
	}
	if f.Arity() != len(s.Vars) {
		return c.wrapper(s, f)
	}
	c.bind(s.Vars, f.Params)
	c.pending = append(c.pending, body{s.Last(), f})
	return nil
}

// open says what the closure parameter of f and its slots stand for.
func (c *comparison) open(f *term.Func, closure *term.Term) error {
	if !f.HasClosure {
		return nil
	}
	self, held := f.Params[f.Arity()], make(map[*term.Var]bool, len(closure.Args))
	values := make([]*term.Term, len(closure.Args))
	for i, arg := range closure.Args {
		if values[i] = c.resolve(arg); arg.Op == term.Ref && held[arg.Var] {
			return fmt.Errorf("the closure of %s holds %s twice", f.Name, describe(arg.Var.Name))
		}
		held[arg.Var] = true
	}
	c.means[self], c.slots[self] = closure, values
	return nil
}

// wrapper checks that f gathers the arguments of s, a few at a time, and then calls it.
func (c *comparison) wrapper(s *term.Term, f *term.Func) error {
	var params []*term.Var
	for len(params) < len(s.Vars) {
		params = append(params, f.Params[:f.Arity()]...)
		switch t := c.unfold(c.resolve(f.Body), c.target); {
		case t.Op == term.Closure:
			f = c.funcs[t.Sym]
			if err := c.open(f, t); err != nil {
				return err
			}
		case t.Op == term.Call && len(params) == len(s.Vars) && len(params) == c.funcs[t.Sym].Arity():
			if !slices.EqualFunc(params, t.Args[:len(params)], func(v *term.Var, arg *term.Term) bool { return c.resolve(arg).Var == v }) {
				return errVariable
			}
			return c.callee(s, t)
		default:
			return differ(s, t)
		}
	}
	return differ(s, f.Body)
}
