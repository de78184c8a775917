package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// flow finds the class of each value in the program.
type flow struct {
	classes
	vars    map[*term.Var]*class
	globals map[string]*class
	labels  map[int][]*term.Var
	// tags gives the tags that the branches around the present node have found.
	tags map[*term.Var]int
	// subjects gives the class that each block, branch and primitive makes or looks at.
	subjects map[*term.Term]*class
}

func analyseFlow(p *program) *flow {
	f := &flow{
		classes: classes{anything: &class{traits: ^traits(0)}},
		vars:    map[*term.Var]*class{}, globals: map[string]*class{}, labels: map[int][]*term.Var{},
		tags: map[*term.Var]int{}, subjects: map[*term.Term]*class{},
	}
	for _, d := range slices.Concat(p.statics, p.code()) {
		f.merge(classOf(f.globals, d.name), f.term(d.body))
	}
	f.settle()
	return f
}

func classOf[K comparable](known map[K]*class, key K) *class {
	if known[key] == nil {
		known[key] = &class{}
	}
	return known[key]
}

func made(t traits) *class { return &class{traits: t} }

const opaqueBlock = mayBePointer | irregular

func (f *flow) pass(vars []*term.Var, args []*term.Term) {
	for i, v := range vars {
		f.merge(classOf(f.vars, v), f.term(args[i]))
	}
}

func (f *flow) term(t *term.Term) *class {
	switch t.Op {
	case term.Ref:
		return classOf(f.vars, t.Var)
	case term.Global:
		return classOf(f.globals, t.Sym)
	case term.Const:
		return f.literal(t.Const)
	case term.Fun:
		return f.function(t)
	case term.Apply:
		c := f.term(t.Args[0])
		for _, arg := range t.Args[1:] {
			f.merge(f.part(c, argumentSlot), f.term(arg))
			c = f.part(c, resultSlot)
		}
		return c
	case term.Let:
		bound := f.term(t.Args[0])
		for i, v := range t.Vars {
			if len(t.Vars) == 1 {
				f.merge(classOf(f.vars, v), bound)
			} else {
				f.merge(classOf(f.vars, v), f.part(bound, slot{0, i}))
			}
		}
		return f.term(t.Last())
	case term.LetRec, term.Loop:
		if f.pass(t.Vars, t.Args); t.Op == term.Loop {
			f.labels[t.Label()] = t.Vars
		}
		return f.term(t.Last())
	case term.Join:
		f.labels[t.Label()] = t.Vars
		return f.merge(f.term(t.Args[0]), f.term(t.Args[1]))
	case term.Jump:
		f.pass(f.labels[t.Label()], t.Args)
		return &class{}
	case term.Try:
		f.merge(classOf(f.vars, t.Vars[0]), f.anything)
		return f.merge(f.term(t.Args[0]), f.term(t.Args[1]))
	case term.Assign:
		f.pass([]*term.Var{t.Var}, t.Args)
		return made(mayBeZero)
	case term.If, term.Switch:
		return f.branch(t)
	case term.Block, term.Values:
		return f.block(t)
	case term.Prim:
		return f.primitive(t)
	default:
		return f.anything
	}
}

func (f *flow) literal(c prim.Const) *class {
	switch {
	case c.Kind == prim.ExceptionConst:
		return f.anything
	case c == prim.Const{}:
		return made(mayBeZero)
	default:
		return ofKind(c.Holds())
	}
}

func ofKind(k prim.Kind) *class {
	switch k {
	case prim.Immediate:
		return made(mayBeNumber)
	case prim.Float:
		return made(mayBeFloat)
	default:
		return made(opaqueBlock)
	}
}

func (f *flow) function(t *term.Term) *class {
	whole := &class{}
	c := whole
	for _, v := range t.Vars {
		f.merge(f.part(c.add(opaqueBlock), argumentSlot), classOf(f.vars, v))
		c = f.part(c, resultSlot)
	}
	f.merge(c, f.term(t.Last()))
	return whole
}

func (f *flow) block(t *term.Term) *class {
	c := made(mayBePointer)
	if t.Op == term.Values || t.Mutable || t.Tag() != 0 || len(t.Args) != 1 {
		c.add(irregular)
	}
	for i, field := range t.Args {
		f.merge(f.part(c, slot{t.Tag(), i}), f.term(field))
	}
	f.subjects[t] = c
	return c
}

func (f *flow) branch(t *term.Term) *class {
	subject, result := f.term(t.Args[0]), &class{}
	if f.subjects[t] = subject; t.Op == term.If || t.Cases.IntRange != 1 || t.Cases.TagRange != 1 {
		subject.add(irregular)
	}
	v := t.Args[0].Var
	_, tested := f.tags[v]
	for i, arm := range t.Args[1:] {
		found := armShape(t, i)
		learns := found.block && !tested && t.Args[0].Op == term.Ref && !v.Mutable
		if learns {
			f.tags[v] = int(found.key)
		}
		if f.merge(result, f.term(arm)); learns {
			delete(f.tags, v)
		}
	}
	return result
}

func (f *flow) field(t *term.Term, block *class) *class {
	tag, known := f.tags[t.Args[0].Var]
	if !known {
		tag = anyTag
	}
	return f.part(block, slot{tag, t.Imm()})
}

func (f *flow) primitive(t *term.Term) *class {
	args := make([]*class, len(t.Args))
	for i, arg := range t.Args {
		args[i] = f.term(arg)
	}
	switch p := t.Prim; {
	case p == prim.Field:
		f.subjects[t] = args[0]
		return f.field(t, args[0])
	case p == prim.MutableField:
		return f.field(t, args[0].add(irregular))
	case p == prim.SetField || p == prim.SetIntField || p == prim.SetYoungField:
		f.subjects[t] = f.merge(f.field(t, args[0].add(irregular)), args[1])
		return made(mayBeZero)
	case p >= prim.Compare && p <= prim.GreaterEqual:
		// Comparison orders naturals as it does ints.
		f.subjects[t] = f.merge(args[0], args[1])
		return made(mayBeNumber)
	case p == prim.Eq || p == prim.Ne:
		if !slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return arg.Op == term.Const && arg.Const == prim.Const{} }) {
			args[0].add(irregular)
			args[1].add(irregular)
		}
		return made(mayBeNumber)
	case p == prim.MakeLazy:
		// The standard library replaces the thunk by its result, and so merges the two.
		lazy := made(opaqueBlock)
		f.merge(f.part(lazy, slot{anyTag, 0}), args[0])
		return lazy
	case p == prim.Raise:
		f.merge(args[0], f.anything)
		return &class{}
	}
	if c := f.array(t, args); c != nil {
		return c
	}
	return f.other(t, args)
}

// array follows a primitive on arrays or on records of floats, and gives nil for any other.
func (f *flow) array(t *term.Term, args []*class) *class {
	element := func(array *class) *class { return f.part(array.add(irregular), elementSlot) }
	fresh := func(elements ...*class) *class {
		array := made(opaqueBlock)
		f.subjects[t] = element(array)
		for _, c := range elements {
			f.merge(element(array), c)
		}
		return array
	}
	switch t.Prim {
	case prim.MakeArray:
		array := fresh(args...)
		if prim.ArrayKind(t.Imm()) == prim.PointerArray {
			element(array).add(mayBePointer)
		}
		return array
	case prim.MakeFloats, prim.ArrayOfFloats:
		return fresh(made(mayBeFloat))
	case prim.ArrayMake:
		return fresh(args[1])
	case prim.ArrayLength:
		f.subjects[t] = element(args[0])
		return made(mayBeNumber)
	case prim.ArrayGet, prim.ArrayUnsafeGet, prim.FloatField:
		f.subjects[t] = element(args[0])
		return element(args[0])
	case prim.ArraySet, prim.ArrayUnsafeSet, prim.SetFloatField:
		f.subjects[t] = f.merge(element(args[0]), args[len(args)-1])
		return made(mayBeZero)
	case prim.SetTag:
		// From now on no tag tells one field from another.
		element(args[0])
		return made(mayBeZero)
	case prim.ArraySub:
		return fresh(element(args[0]))
	case prim.ArrayAppend:
		return fresh(element(args[0]), element(args[1]))
	case prim.ArrayBlit:
		f.merge(element(args[0]), element(args[2]))
		return made(mayBeZero)
	default:
		return nil
	}
}

// other follows a primitive that reads numbers and strings, or else may do anything with its operands.
func (f *flow) other(t *term.Term, args []*class) *class {
	switch t.Prim {
	case prim.Opaque, prim.Hash, prim.NewBlock, prim.Duplicate, prim.Overwrite, prim.NewException, prim.ArrayFlatten:
		for _, c := range args {
			f.merge(c, f.anything)
		}
		if t.Prim != prim.Hash {
			return f.anything
		}
	case prim.SysClock, prim.GcCounter:
		return made(mayBeFloat)
	}
	for _, c := range args {
		c.add(irregular)
	}
	return ofKind(t.Prim.ResultKind(t.Imm()))
}
