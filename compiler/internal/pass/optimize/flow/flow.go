// Package flow finds which values of a whole program may meet, and how they are
// made and used. It reads no type, so what it finds holds across Obj.magic too.
package flow

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// Flow holds the class of each value in a program.
type Flow struct {
	classes
	scope
	program *program.Program
	globals map[*program.Def]*Class
	// instances holds those of the def being read, which has room for more.
	instances map[*program.Def]*Class
	room      int
	readings  []reading
	// tags gives the tags that the branches around the present node have found.
	tags     map[*term.Var]int
	subjects map[*term.Term]*Class
}

// Analyse follows the values of p, in time almost proportional to its size.
func Analyse(p *program.Program) *Flow {
	f := &Flow{
		classes: classes{anything: &Class{traits: ^traits(0)}},
		program: p, globals: map[*program.Def]*Class{},
		tags: map[*term.Var]int{}, subjects: map[*term.Term]*Class{},
	}
	f.followAll()
	f.settle()
	f.summarise()
	return f
}

// Subject returns the class that a node makes or looks at, or nil. That is the
// class of a Block, of a branch's subject, of the block that a load reads, of the
// value that a store writes, of an array's elements, or of what is compared in depth.
func (f *Flow) Subject(t *term.Term) *Class { return f.subjects[t] }

func classOf[K comparable](known map[K]*Class, key K) *Class {
	if known[key] == nil {
		known[key] = &Class{}
	}
	return known[key]
}

func made(t traits) *Class { return &Class{traits: t} }

const opaqueBlock = mayBePointer | irregular

func (f *Flow) pass(vars []*term.Var, args []*term.Term) {
	for i, v := range vars {
		f.merge(classOf(f.vars, v), f.term(args[i]))
	}
}

func (f *Flow) term(t *term.Term) *Class {
	switch t.Op {
	case term.Ref:
		return classOf(f.vars, t.Var)
	case term.Global:
		return f.global(f.program.Find(t))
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
		return &Class{}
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

func (f *Flow) literal(c prim.Const) *Class {
	switch {
	case c.Kind == prim.ExceptionConst:
		return f.anything
	case c == prim.Const{}:
		return made(mayBeZero)
	case c.Kind == prim.IntConst:
		return made(mayBeNumber)
	case c.Kind == prim.FloatConst:
		return made(mayBeFloat)
	default:
		return made(opaqueBlock)
	}
}

func (f *Flow) function(t *term.Term) *Class {
	whole := &Class{}
	c := whole
	for _, v := range t.Vars {
		f.merge(f.part(c.add(opaqueBlock), argumentSlot), classOf(f.vars, v))
		c = f.part(c, resultSlot)
	}
	f.merge(c, f.term(t.Last()))
	return whole
}

func (f *Flow) block(t *term.Term) *Class {
	c := made(mayBePointer)
	if t.Op == term.Values || t.Mutable || t.Tag() != 0 || len(t.Args) != 1 {
		c.add(irregular)
	}
	for i, field := range t.Args {
		f.merge(f.part(c, slot{t.Tag(), i}), f.term(field))
	}
	f.noteBlock(t, c)
	return c
}

func (f *Flow) branch(t *term.Term) *Class {
	subject, result := f.term(t.Args[0]), &Class{}
	if f.noteBlock(t, subject); t.Op == term.If || t.Cases.IntRange != 1 || t.Cases.TagRange != 1 {
		subject.add(irregular)
	}
	v := t.Args[0].Var
	_, tested := f.tags[v]
	for i, arm := range t.Args[1:] {
		found := analysis.ArmShape(t, i)
		learns := found.Block && !tested && t.Args[0].Op == term.Ref && !v.Mutable
		if learns {
			f.tags[v] = int(found.Key)
		}
		if f.merge(result, f.term(arm)); learns {
			delete(f.tags, v)
		}
	}
	return result
}
