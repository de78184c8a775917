package term

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/prim"
)

const many = 1 << 30

// counts bounds the number of Args and of Vars of each form.
var counts = [opCount]struct{ minArgs, maxArgs, minVars, maxVars int }{
	Fun:       {1, 1, 1, many},
	Apply:     {2, many, 0, 0},
	Let:       {2, 2, 0, many},
	LetRec:    {2, many, 1, many},
	If:        {3, 3, 0, 0},
	Prim:      {0, many, 0, 0},
	Construct: {0, many, 0, 0},
	Match:     {1, many, 0, 0},
	Block:     {1, many, 0, 0},
	Switch:    {1, many, 0, 0},
	Join:      {2, 2, 0, many},
	Loop:      {1, many, 0, many},
	Jump:      {0, many, 0, 0},
	Try:       {2, 2, 1, 1},
	Assign:    {1, 1, 0, 0},
	Closure:   {0, many, 0, 0},
	Call:      {0, many, 0, 0},
	SetGlobal: {1, 1, 0, 0},
	Values:    {2, many, 0, 0},
}

var errCount = errors.New("wrong number of operands or binders")

// shape checks a node by itself, with no regard to scope.
func (c *checker) shape(t *Term) error {
	n := counts[t.Op]
	if len(t.Args) < n.minArgs || len(t.Args) > n.maxArgs || len(t.Vars) < n.minVars || len(t.Vars) > n.maxVars ||
		slices.Contains(t.Args, nil) {
		return errCount
	}
	switch t.Op {
	case Fun, Apply, Let:
		if c.lang.Unary && (len(t.Vars) > 1 || len(t.Args) > 2) {
			return errCount
		}
		if t.Results() > maxResults || t.Results() > 0 && !c.forms[Values] {
			return errors.New("too many results")
		}
	case Loop:
		if len(t.Args) != len(t.Vars)+1 {
			return errCount
		}
	case LetRec:
		return c.letRec(t)
	case Const:
		if t.Const.Kind > prim.ExceptionConst ||
			t.Const.Kind == prim.ExceptionConst && !slices.Contains(prim.Exceptions[:], t.Const.Text) {
			return errors.New("unknown literal")
		}
	case Prim:
		return primitive(t)
	case Block:
		if t.Tag() < 0 {
			return errors.New("negative tag")
		}
	case Construct, Match:
		return c.constructors(t)
	case Switch:
		return switchKeys(t)
	}
	return nil
}

func (c *checker) letRec(t *Term) error {
	if len(t.Args) != len(t.Vars)+1 {
		return errCount
	}
	for _, f := range t.Args[:len(t.Vars)] {
		if f.Op != Fun && f.Op != Closure {
			return fmt.Errorf("%s is not a function", f.Op)
		}
	}
	return nil
}

func primitive(t *Term) error {
	if !t.Prim.Valid() {
		return errors.New("unknown primitive")
	}
	if arity := t.Prim.Info().Arity; arity != prim.Variadic && arity != len(t.Args) {
		return fmt.Errorf("%s takes %d operands, not %d", t.Prim, arity, len(t.Args))
	}
	if !t.Prim.Accepts(t.Imm()) {
		return fmt.Errorf("%s does not take the immediate %d", t.Prim, t.Imm())
	}
	if t.Prim == prim.CCall {
		if f, ok := cfunc.Parse(t.Sym); !ok || f.Raw || len(f.Params) != len(t.Args) || t.Imm() != 0 && t.Imm() != f.RawKinds() {
			return fmt.Errorf("%s does not agree with the description %q", t.Prim, t.Sym)
		}
	}
	return nil
}

func (c *checker) constructors(t *Term) error {
	if t.Type < 0 || int(t.Type) >= len(c.unit.Types) {
		return errors.New("unknown type")
	}
	data := c.unit.Types[t.Type]
	if t.Op == Construct {
		if t.Constructor() < 0 || t.Constructor() >= len(data.Constructors) || data.Constructors[t.Constructor()].Arity != len(t.Args) {
			return fmt.Errorf("%s has no such constructor", data.Name)
		}
		return nil
	}
	if t.Cases == nil || len(t.Cases.Ints) > 0 {
		return errors.New("malformed cases")
	}
	keys := slices.Sorted(slices.Values(t.Cases.Tags))
	return cover(t, ascendWithin(keys, len(data.Constructors)), len(keys) == len(data.Constructors))
}

func switchKeys(t *Term) error {
	k := t.Cases
	if k == nil || k.IntRange < Unbounded || k.TagRange < 0 {
		return errors.New("malformed cases")
	}
	return cover(t, ascendWithin(k.Ints, int64(k.IntRange)) && ascendWithin(k.Tags, k.TagRange),
		len(k.Ints) == k.IntRange && len(k.Tags) == k.TagRange)
}

// cover checks that t has an arm for each key, and a default unless the keys are complete.
func cover(t *Term, keysValid, complete bool) error {
	extra := len(t.Args) - 1 - len(t.Cases.Ints) - len(t.Cases.Tags)
	switch {
	case !keysValid:
		return errors.New("keys are repeated, out of order or out of range")
	case extra < 0 || extra > 1:
		return errCount
	case extra == 0 && !complete:
		return errors.New("not exhaustive")
	}
	return nil
}

func ascendWithin[K cmp.Ordered](keys []K, limit K) bool {
	var zero K
	for i, k := range keys {
		if i > 0 && k <= keys[i-1] || limit >= zero && (k < zero || k >= limit) {
			return false
		}
	}
	return true
}
