package typing

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// binder collects the variables of patterns that are bound together.
type binder struct {
	vars []patternVar
	// places finds a variable in vars, once they are many.
	places map[string]int
	// left holds, while the right side of an or-pattern is typed, the variables of its left side.
	left *binder
	// annotated holds the types that are written for patterns.
	annotated map[typed.Pattern]*types.Type
	// scope is that of the types and equations that the patterns may bring, or 0 if they may bring none.
	scope types.Level
	// generalized and existential say that the patterns have such a constructor, and types lists the types that they name.
	generalized, existential bool
	types                    []*types.Path
	tags                     []*typed.TagPattern
}

type patternVar struct {
	ident *types.Path
	t     *types.Type
	at    diag.Span
}

// fewVars is the number of variables up to which a binder searches them in turn.
const fewVars = 8

func (b *binder) find(name string) *patternVar {
	if b.places != nil {
		if i, ok := b.places[name]; ok {
			return &b.vars[i]
		}
		return nil
	}
	for i := range b.vars {
		if b.vars[i].ident.Name == name {
			return &b.vars[i]
		}
	}
	return nil
}

func (b *binder) append(v patternVar) {
	if b.vars = append(b.vars, v); len(b.vars) <= fewVars {
		return
	}
	if b.places == nil {
		b.places = map[string]int{}
	}
	for i := len(b.places); i < len(b.vars); i++ {
		b.places[b.vars[i].ident.Name] = i
	}
}

func (b *binder) bind(at diag.Span, space types.Space, name string, t *types.Type) *types.Path {
	if b.find(name) != nil {
		fail(at, "Variable %s is bound several times in this matching", name)
	}
	var ident *types.Path
	if b.left != nil && b.left.find(name) != nil {
		ident = b.left.find(name).ident
	} else if space == types.ModuleName {
		ident = types.NewIdent(types.ModuleName, name, 0)
	} else {
		ident = newValue(name, t)
	}
	b.append(patternVar{ident, t, at})
	return ident
}

func newValue(name string, t *types.Type) *types.Path {
	return types.NewIdent(types.ValueName, name, 0).Define(&types.Value{Type: t})
}

// addVars brings what patterns bind into scope. A module among that raises the level.
func (c *checker) addVars(b *binder) {
	for _, t := range b.types {
		c.env.add(t)
	}
	for _, v := range b.vars {
		if v.ident.Space == types.ModuleName {
			v.ident.Define(contentsOf(v.at, v.t)).Scope = c.NewScope()
		}
		c.env.add(v.ident)
	}
}

// refuseModules is for the patterns whose scope has no end.
func (b *binder) refuseModules() {
	for _, v := range b.vars {
		if v.ident.Space == types.ModuleName {
			fail(v.at, "Modules are not allowed in this pattern.")
		}
	}
}

func (c *checker) generalizeVars(b *binder) {
	for _, v := range b.vars {
		c.Generalize(v.t)
	}
}

func (b *binder) annotate(p typed.Pattern, t *types.Type) typed.Pattern {
	if b.annotated == nil {
		b.annotated = map[typed.Pattern]*types.Type{}
	}
	if variable, is := p.(*typed.VarPattern); is {
		variable.Annotated = true
	}
	b.annotated[p] = t
	return p
}
