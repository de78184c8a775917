package validate

import (
	"cmp"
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
// of those the pass made static. A mutable block has an identity, and so is not
// inert: it must be made where before makes it, and as often.
//
// A wide local function gets a wrapper, or under --proved is curried. The files do not say which.
func Closures(before, after *term.Unit) error {
	err := closures(before, after, false)
	if err != nil && closures(before, after, true) == nil {
		return nil
	}
	return err
}

func closures(before, after *term.Unit, curried bool) error {
	if err := cmp.Or(sameHeading(before, after), slots(after)); err != nil {
		return err
	}
	before = before.MapDefs(term.Open)
	c := &comparison{
		source: definitions(before), target: definitions(after), funcs: map[string]*term.Func{},
		means: map[*term.Var]*term.Term{}, slots: map[*term.Var][]*term.Term{}, inertness: map[*term.Term]bool{},
		vars: map[*term.Var]*term.Var{}, labels: map[int]int{}, made: map[any]*term.Term{}, closures: map[*term.Func]*term.Term{},
		curried: curried,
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
	inertness map[*term.Term]bool
	// These three lead from the target to the source. The keys of made are blocks and Funcs.
	vars   map[*term.Var]*term.Var
	labels map[int]int
	made   map[any]*term.Term
	// closures has the first closure of each Func that was met.
	closures map[*term.Func]*term.Term
	pending  []body
	curried  bool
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
		case kept != nil || !c.idle(d.Body):
			steps, err = c.step(d, c.effects(steps))
		}
		if err != nil {
			return inFunction(d.Name, err)
		}
	}
	if !c.idle(c.effects(steps)) {
		return inFunction(init.Name, errors.New("it has a step that nML lacks"))
	}
	if u.Main != nil {
		c.pending = append(c.pending, body{u.Main, c.funcs[layout.MainSymbol]})
	}
	return nil
}

// effects skips the first steps of a sequence, while they are idle.
func (c *comparison) effects(steps *term.Term) *term.Term {
	for steps.Op == term.Let && len(steps.Vars) == 0 && c.idle(steps.Args[0]) {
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
	case term.Block, term.Let, term.LetRec:
		inert, known := c.inertness[t]
		if !known {
			inert = t.Op == term.Block && !t.Mutable && c.allInert(t.Args) || c.namesInert(t) && c.inert(t.Last())
			c.inertness[t] = inert
		}
		return inert
	default:
		return false
	}
}

func (c *comparison) allInert(terms []*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool { return !c.inert(t) })
}

// idle reports whether t may be left out, if nothing uses its value.
func (c *comparison) idle(t *term.Term) bool {
	for c.namesInert(t) {
		t = t.Last()
	}
	return c.inert(t) || t.Op == term.Block && c.allInert(t.Args) || t.IsFloatTable()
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
		if t.Op != term.Global || d == nil || c.target[d.Name] != nil && c.target[d.Name].Body == nil || !c.inert(d.Body) {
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
	if err := c.bind(s.Vars, t.Vars); err != nil {
		return err
	}
	return c.all(s.Args, t.Args)
}

// alike compares two nodes without their operands.
func (c *comparison) alike(s, t *term.Term) bool {
	return sameNode(s, t) && (t.Op != term.Jump || s.Label() == c.labels[t.Label()])
}

func (c *comparison) all(s, t []*term.Term) error {
	for i := range s {
		if err := c.same(s[i], t[i]); err != nil {
			return err
		}
	}
	return nil
}

func (c *comparison) bind(s, t []*term.Var) error {
	for i, v := range s {
		if !sameVar(v, t[i]) {
			return fmt.Errorf("%s is not held as it is in nML", describe(v.Name))
		}
		c.vars[t[i]] = v
	}
	return nil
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
