package translate

import (
	"unicode"

	"rules_ml/compiler/internal/front/typed"
)

// surroundings is what __FUNCTION__ says of a place, such as "Unit.Module.f.(fun)" or "Unit.class#method".
type surroundings struct {
	text      string
	innermost construct
	// function is the one that text names, if any.
	function typed.Expr
}

type construct uint8

const (
	inModule construct = iota
	inValue
	inAnonymous
	inClass
)

// enter adds a suffix to the surroundings, until the result is called.
func (t *translator) enter(suffix string, c construct, function typed.Expr) (leave func()) {
	outer := t.within
	t.within = surroundings{outer.text, c, function}
	// No one reads a name so long, and to build it at each level of a deep nest would take quadratic time.
	if len(outer.text) < maxSurroundings {
		t.within.text += suffix
	}
	return func() { t.within = outer }
}

const maxSurroundings = 1000

// enterValue names the definition of a function, or of an item of a module.
func (t *translator) enterValue(name string, e typed.Expr) (leave func()) {
	if _, isFunction := e.(*typed.Function); !isFunction && t.within.innermost != inModule {
		return func() {}
	}
	switch {
	case name == "":
		return t.enter("", inValue, nil)
	case name[0] != '_' && !unicode.IsLetter(rune(name[0])):
		name = "(" + name + ")"
	}
	return t.enter("."+name, inValue, e)
}

func (t *translator) enterFunction(e typed.Expr) (leave func()) {
	if t.within.function == e || t.within.innermost == inAnonymous || t.within.innermost == inClass {
		return func() {}
	}
	return t.enter(".(fun)", inAnonymous, nil)
}

func (t *translator) enterMethod(name string, e typed.Expr) (leave func()) {
	if t.within.innermost == inClass {
		return t.enter("#"+name, inValue, e)
	}
	return t.enter(".object#"+name, inValue, e)
}
