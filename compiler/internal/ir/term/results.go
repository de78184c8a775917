package term

import (
	"cmp"
	"fmt"

	"rules_ml/compiler/internal/ir/prim"
)

// maxResults is far above what any pass makes. It keeps a damaged count from filling the memory.
const maxResults = 64

// places are what takes a term's results, or a step's operands: variables, or else
// the results of a function. With none, the results are dropped.
type places struct {
	vars  []*Var
	kinds []prim.Kind
	// checked is set if the kinds are another check's business.
	checked bool
}

// operand is the place of a term whose value a step uses.
var operand = places{kinds: []prim.Kind{prim.Value}, checked: true}

func (p places) count() int { return len(p.vars) + len(p.kinds) }

func (p places) kind(i int) prim.Kind {
	if p.vars != nil {
		return p.vars[i].Kind
	}
	return p.kinds[i]
}

// results checks that the well-scoped term t gives a result for each place and, if the
// language has kinds, that no raw number in it goes to a place of another kind.
func (c *checker) results(t *Term, to places) error {
	if t.Op == Join || t.Op == Loop {
		c.labels[t.Label()] = label{vars: t.Vars}
	}
	if err := c.step(t, to); err != nil {
		return fmt.Errorf("%s: %w", t.Op, err)
	}
	for i, arg := range t.Args {
		if err := c.results(arg, placesOf(t, i, to)); err != nil {
			return err
		}
	}
	return nil
}

// placesOf returns where operand i of t goes, given where t does.
func placesOf(t *Term, i int, to places) places {
	last := i == len(t.Args)-1
	switch {
	case t.Op == Let && !last:
		return places{vars: t.Vars}
	case t.Op == Fun && t.Results() > 1:
		return places{kinds: make([]prim.Kind, t.Results())}
	case t.Op == Join, t.Op == Try, last && (t.Op == Let || t.Op == LetRec || t.Op == Loop),
		i > 0 && (t.Op == If || t.Op == Switch || t.Op == Match):
		return to
	default:
		return operand
	}
}

// step checks t without its operands.
func (c *checker) step(t *Term, to places) error {
	switch t.Op {
	case Let, If, Switch, Match, Join:
		return nil
	case LetRec, Try:
		for _, v := range t.Vars {
			if c.lang.KindOf != nil && v.Kind.Raw() {
				return fmt.Errorf("a value is bound as a raw %s", v.Kind)
			}
		}
		return nil
	case Loop, Jump:
		return c.passes(t.Args, places{vars: c.labels[t.Label()].vars})
	case Values:
		return cmp.Or(to.takes(len(t.Args)), c.passes(t.Args, to))
	case Call:
		f := c.funcs[t.Sym]
		err := cmp.Or(c.passes(t.Args, places{vars: f.Params}), to.takes(len(f.Results)))
		for i := 0; err == nil && c.lang.KindOf != nil && i < to.count(); i++ {
			err = fits(f.Results[i], to.kind(i))
		}
		return err
	}
	// A raise gives nothing, and a nameless callee is not known here.
	if t.IsPrim(prim.Raise) || t.Op == Apply && !c.lang.Closed {
		return nil
	}
	return cmp.Or(to.takes(1), c.passes([]*Term{t}, to))
}

func (p places) takes(results int) error {
	if n := p.count(); n != 0 && n != results {
		return fmt.Errorf("it gives %d results, where %d are taken", results, n)
	}
	return nil
}

// passes checks the kinds of the atoms that go to places.
func (c *checker) passes(atoms []*Term, to places) error {
	for i := 0; c.lang.KindOf != nil && !to.checked && i < min(len(atoms), to.count()); i++ {
		if err := fits(c.lang.KindOf(atoms[i]), to.kind(i)); err != nil {
			return err
		}
	}
	return nil
}

// fits lets a value stand for a raw number, since it is then unboxed.
func fits(have, want prim.Kind) error {
	if have.Raw() && have != want {
		return fmt.Errorf("a raw %s is taken as %s", have, want)
	}
	return nil
}
