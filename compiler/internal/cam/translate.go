package cam

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Translate gives the code of a unit that has passed εML's checker.
func Translate(u *term.Unit) *Unit {
	c := &translator{}
	for _, data := range u.Types {
		c.constructors = append(c.constructors, keysOf(data))
	}
	out := &Unit{Name: u.Name}
	for _, d := range u.Defs {
		computed := func(field *term.Term) bool { return field.Op != term.Const }
		early := d.Body.Op == term.Fun || d.Body.Op == term.Block && !slices.ContainsFunc(d.Body.Args, computed)
		out.Defs = append(out.Defs, Def{Name: d.Name, Label: d.Label, Code: c.then(nil, d.Body), Early: early})
	}
	return out
}

// keysOf counts constructors as OCaml does, since comparison and Obj.magic can tell.
func keysOf(data *term.DataType) []Key {
	keys, counts := make([]Key, len(data.Constructors)), map[bool]int64{}
	for i, c := range data.Constructors {
		block := c.Arity > 0
		keys[i] = Key{block, counts[block], c.Name}
		counts[block]++
	}
	return keys
}

type translator struct {
	constructors [][]Key
	// pairs counts those of the environment, and places has the innermost variable last.
	pairs  int
	places []place
}

// place is where a variable lies: in which pair of the environment, from the
// outside, and as which of how many values that were bound together.
type place struct{ pair, index, count int }

// bind adds a pair to the environment, which holds count variables.
func (c *translator) bind(count int) {
	for i := range count {
		c.places = append(c.places, place{c.pairs, i, count})
	}
	c.pairs++
}

func add(code Code, ops ...Op) Code {
	for _, op := range ops {
		code = append(code, Instruction{Op: op})
	}
	return code
}

func firsts(code Code, n int) Code {
	if n == 0 {
		return code
	}
	return append(code, Instruction{Op: Fst, N: n})
}

// then appends the code of t to code.
func (c *translator) then(code Code, t *term.Term) Code {
	pairs, places := c.pairs, len(c.places)
	code = c.form(code, t)
	c.pairs, c.places = pairs, c.places[:places]
	return code
}

func (c *translator) form(code Code, t *term.Term) Code {
	switch t.Op {
	case term.Ref:
		return c.access(code, c.places[len(c.places)-1-t.Index()])
	case term.Const:
		return append(code, Instruction{Op: Quote, Const: t.Const})
	case term.Global:
		return append(code, Instruction{Op: Global, Name: t.Sym})
	case term.Fun:
		return append(code, Instruction{Op: Cur, Bodies: []Code{c.scoped(t)}})
	case term.Apply:
		return add(c.operands(code, t.Args), App)
	case term.Let:
		code = c.then(add(code, Push), t.Args[0])
		if len(t.Vars) == 0 {
			return c.then(add(code, Pop), t.Last())
		}
		c.bind(1)
		return c.then(add(code, Cons), t.Last())
	case term.LetRec:
		return c.then(c.knot(code, t.Args[:len(t.Vars)]), t.Last())
	case term.Prim:
		return primitive(c.operands(code, t.Args), t)
	case term.Block:
		return pack(c.operands(code, t.Args), Key{N: int64(t.Tag())}, len(t.Args))
	case term.Construct:
		key := c.constructors[t.Type][t.Constructor()]
		if !key.Block {
			return append(code, Instruction{Op: Quote, Const: prim.Const{Bits: key.N}, Name: key.Name})
		}
		return pack(c.operands(code, t.Args), key, len(t.Args))
	default:
		return c.control(code, t)
	}
}

func (c *translator) control(code Code, t *term.Term) Code {
	switch t.Op {
	case term.If:
		return c.choose(code, t, Instruction{Op: Branch})
	case term.Match, term.Switch:
		return c.choose(code, t, Instruction{Op: Select, Keys: c.keys(t)})
	case term.Try:
		return append(code, Instruction{Op: Try, Bodies: []Code{add(c.then(nil, t.Args[0]), Untrap, Return), c.scoped(t)}})
	case term.Join:
		return append(code, Instruction{Op: Join, N: t.Label(), Bodies: []Code{c.body(t.Args[0]), c.scoped(t)}})
	case term.Loop:
		code = add(c.operands(add(code, Push), t.Args[:len(t.Vars)]), Cons)
		return append(code, Instruction{Op: Loop, N: t.Label(), Bodies: []Code{c.scoped(t)}})
	case term.Jump:
		return append(c.operands(code, t.Args), Instruction{Op: Jump, N: t.Label()})
	default:
		panic(fmt.Sprintf("εML has no %s", t.Op))
	}
}

func (c *translator) body(t *term.Term) Code { return add(c.then(nil, t), Return) }

// scoped gives the body of a binder, in which one pair holds all its variables.
func (c *translator) scoped(t *term.Term) Code {
	c.bind(len(t.Vars))
	return c.body(t.Last())
}

func (c *translator) access(code Code, p place) Code {
	code = firsts(add(firsts(code, c.pairs-1-p.pair), Snd), p.count-1-p.index)
	if p.index > 0 {
		return add(code, Snd)
	}
	return code
}

// operands evaluates terms in order, to pairs nested to the left. None give unit.
func (c *translator) operands(code Code, terms []*term.Term) Code {
	if len(terms) == 0 {
		return add(code, Quote)
	}
	for range terms[1:] {
		code = add(code, Push)
	}
	code = c.then(code, terms[0])
	for _, t := range terms[1:] {
		code = add(c.then(add(code, Swap), t), Cons)
	}
	return code
}

// knot binds recursive functions. It extends the environment with an empty pair
// for each, closes them over that, and then puts each in its pair.
func (c *translator) knot(code Code, functions []*term.Term) Code {
	for range functions {
		c.bind(1)
		code = add(code, Push, Quote, Cons)
	}
	last := len(functions) - 1
	for i, f := range functions[:last] {
		code = add(c.then(add(code, Push, Push), f), Swap)
		code = add(firsts(code, last-i), Rplac, Pop)
	}
	return add(c.then(add(code, Push), functions[last]), Swap, Rplac)
}

func primitive(code Code, t *term.Term) Code {
	switch {
	case t.Prim == prim.Field && t.Imm() == 0:
		return firsts(code, 1)
	case t.Prim == prim.Field && t.Imm() == 1:
		return add(code, Snd)
	default:
		return append(code, Instruction{Op: Apply, Prim: t.Prim, N: t.Imm(), Count: len(t.Args)})
	}
}

// pack makes a block of operands. Two of them are already a block with the tag 0.
func pack(code Code, key Key, count int) Code {
	if key == (Key{}) && count == 2 {
		return code
	}
	return append(code, Instruction{Op: Pack, N: int(key.N), Name: key.Name, Count: count})
}

// choose saves the environment, evaluates the subject of t, and gives t's arms to choice.
func (c *translator) choose(code Code, t *term.Term, choice Instruction) Code {
	code = c.then(add(code, Push), t.Args[0])
	for _, arm := range t.Args[1:] {
		choice.Bodies = append(choice.Bodies, c.body(arm))
	}
	return append(code, choice)
}

func (c *translator) keys(t *term.Term) (keys []Key) {
	for _, n := range t.Cases.Ints {
		keys = append(keys, Key{N: n})
	}
	for _, tag := range t.Cases.Tags {
		if t.Op == term.Match {
			keys = append(keys, c.constructors[t.Type][tag])
		} else {
			keys = append(keys, Key{Block: true, N: int64(tag)})
		}
	}
	return keys
}
