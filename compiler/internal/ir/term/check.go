package term

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
)

// Language says which trees an IR admits.
type Language struct {
	Name string
	// Forms are those that the IR has besides the ones that all have.
	Forms []Op
	// Unary functions take one argument at a time.
	Unary bool
	// Closed IRs are named, and keep their code in Funcs.
	Closed bool
	// Rooted IRs may list Roots.
	Rooted bool
	// Node, if set, makes further demands on each node of a well-scoped Func.
	Node func(*Term) error
	// KindOf, if set, says how the result of a step is held.
	KindOf func(*Term) prim.Kind
}

var commonForms = []Op{Ref, Const, Global, Apply, Let, LetRec, If, Prim, Block, Join, Loop, Jump, Try}

// Check reports the first way in which u is not a program of l: a form that l
// lacks, a variable or label out of scope, or a wrong number of operands or results.
func (l *Language) Check(u *Unit) error {
	c := &checker{lang: l, unit: u, defs: map[string]*Def{}, funcs: map[string]*Func{}, bound: map[*Var]binding{}}
	for _, op := range slices.Concat(commonForms, l.Forms) {
		c.forms[op] = true
	}
	if err := c.checkUnit(); err != nil {
		return fmt.Errorf("ill-formed %s: %w", l.Name, err)
	}
	return nil
}

type checker struct {
	lang  *Language
	forms [opCount]bool
	unit  *Unit
	defs  map[string]*Def
	funcs map[string]*Func

	scope  []binding // of a nameless term
	bound  map[*Var]binding
	labels map[int]label
	// funs counts the Funs around the current node.
	funs int
}

type binding struct {
	v       *Var
	funs    int
	inScope bool
}

type label struct {
	vars    []*Var
	funs    int
	inScope bool
}

func (c *checker) checkUnit() error {
	u := c.unit
	if c.lang.Closed && u.Main != nil || !c.lang.Closed && len(u.Funcs) > 0 || !c.forms[Construct] && len(u.Types) > 0 {
		return errors.New("the unit has a part that this IR lacks")
	}
	for _, d := range u.Defs {
		if c.defs[d.Name] != nil {
			return fmt.Errorf("%s is defined twice", d.Name)
		}
		c.defs[d.Name] = d
	}
	for _, f := range u.Funcs {
		if c.funcs[f.Name] != nil {
			return fmt.Errorf("function %s is defined twice", f.Name)
		}
		c.funcs[f.Name] = f
	}
	for _, d := range u.Defs {
		if err := c.def(d); err != nil {
			return fmt.Errorf("in %s: %w", d.Name, err)
		}
	}
	for _, f := range u.Funcs {
		if err := c.function(f); err != nil {
			return fmt.Errorf("in %s: %w", f.Name, err)
		}
	}
	if u.Main != nil {
		return c.top(u.Main, operand)
	}
	return nil
}

func (c *checker) top(t *Term, to places) error {
	c.labels = map[int]label{}
	if err := c.term(t); err != nil {
		return err
	}
	return c.results(t, to)
}

func (c *checker) def(d *Def) error {
	if !c.lang.Closed {
		return c.top(d.Body, operand)
	}
	if d.Body == nil {
		return nil
	}
	if d.Body.IsFloatTable() {
		return nil
	}
	if err := c.top(d.Body, operand); err != nil {
		return err
	}
	var err error
	Walk(d.Body, func(t *Term) {
		switch t.Op {
		case Const, Block, Closure:
		case Global:
			if target := c.defs[t.Sym]; target == nil || target.Body == nil || target.Body.Op == Global {
				err = fmt.Errorf("static data names %s, which is not static data", t.Sym)
			}
		default:
			err = fmt.Errorf("%s in static data", t.Op)
		}
	})
	return err
}

func (c *checker) function(f *Func) error {
	if f.HasClosure && len(f.Params) == 0 || len(f.Results) == 0 || len(f.Results) > maxResults {
		return errors.New("no closure parameter, or a wrong number of results")
	}
	if err := c.bind(f.Params); err != nil {
		return err
	}
	err := c.top(f.Body, places{kinds: f.Results})
	c.unbind(f.Params)
	if err == nil && c.lang.Node != nil {
		Walk(f.Body, func(t *Term) {
			if err == nil {
				err = c.lang.Node(t)
			}
		})
	}
	return err
}

func (c *checker) term(t *Term) error {
	if t == nil || !t.Op.Valid() {
		return errors.New("a term is missing")
	}
	if !c.forms[t.Op] {
		return fmt.Errorf("%s is not a form of this IR", t.Op)
	}
	if err := c.shape(t); err != nil {
		return fmt.Errorf("%s: %w", t.Op, err)
	}
	if err := c.names(t); err != nil {
		return fmt.Errorf("%s: %w", t.Op, err)
	}
	start := t.ScopeStart()
	for i, arg := range t.Args {
		if i == start {
			if t.Op == Fun {
				c.funs++
			}
			if err := c.bind(t.Vars); err != nil {
				return err
			}
		}
		// A Join's label is bound in its body, a Loop's in its last operand.
		labelled := t.Op == Join && i == 0 || t.Op == Loop && i == start
		if labelled {
			if _, taken := c.labels[t.Label()]; taken {
				return fmt.Errorf("label %d is bound twice", t.Label())
			}
			c.labels[t.Label()] = label{vars: t.Vars, funs: c.funs, inScope: true}
		}
		if err := c.term(arg); err != nil {
			return err
		}
		if labelled {
			c.labels[t.Label()] = label{}
		}
	}
	c.unbind(t.Vars)
	if t.Op == Fun {
		c.funs--
	}
	return nil
}

func (c *checker) bind(vars []*Var) error {
	for _, v := range vars {
		if v == nil || v.Kind > prim.Int64 || v.Mutable && !c.forms[Assign] {
			return errors.New("a binder is malformed")
		}
		b := binding{v: v, funs: c.funs, inScope: true}
		if !c.lang.Closed {
			c.scope = append(c.scope, b)
			continue
		}
		if _, taken := c.bound[v]; taken {
			return fmt.Errorf("variable %q is bound twice", v.Name)
		}
		c.bound[v] = b
	}
	return nil
}

func (c *checker) unbind(vars []*Var) {
	if !c.lang.Closed {
		c.scope = c.scope[:len(c.scope)-len(vars)]
		return
	}
	for _, v := range vars {
		c.bound[v] = binding{}
	}
}

// names checks what t refers to: variables, labels, globals and functions.
func (c *checker) names(t *Term) error {
	for _, v := range t.Roots {
		if !c.lang.Rooted || !c.bound[v].inScope {
			return errors.New("a root is out of scope")
		}
	}
	switch t.Op {
	case Ref, Assign:
		return c.variable(t)
	case Jump:
		if l := c.labels[t.Label()]; !l.inScope || l.funs != c.funs {
			return fmt.Errorf("label %d is out of scope", t.Label())
		} else if len(l.vars) != len(t.Args) {
			return fmt.Errorf("label %d takes %d values, not %d", t.Label(), len(l.vars), len(t.Args))
		}
	case Global:
		if c.defs[t.Sym] == nil && naming.UnitOf(t.Sym) == c.unit.Name {
			return fmt.Errorf("%s is not defined", t.Sym)
		}
	case SetGlobal:
		if d := c.defs[t.Sym]; d == nil || d.Body != nil {
			return fmt.Errorf("%s is not a cell of this unit", t.Sym)
		}
	case Call, Closure:
		f := c.funcs[t.Sym]
		switch {
		case f == nil:
			return fmt.Errorf("function %s is not defined", t.Sym)
		case t.Op == Call && len(t.Args) != len(f.Params):
			return fmt.Errorf("%s takes %d arguments, not %d", t.Sym, len(f.Params), len(t.Args))
		case t.Op == Closure && f.Arity() == 0:
			return fmt.Errorf("%s takes no argument", t.Sym)
		}
	}
	return nil
}

func (c *checker) variable(t *Term) error {
	var b binding
	if c.lang.Closed {
		b = c.bound[t.Var]
	} else if t.Index() >= 0 && t.Index() < len(c.scope) {
		b = c.scope[len(c.scope)-1-t.Index()]
	}
	switch {
	case !b.inScope:
		return errors.New("a variable is out of scope")
	case t.Op == Assign && !b.v.Mutable:
		return errors.New("the variable is not mutable")
	case b.v.Mutable && b.funs != c.funs:
		return errors.New("a function captures a mutable variable")
	}
	return nil
}
