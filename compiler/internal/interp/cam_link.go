package interp

import (
	"slices"

	"rules_ml/compiler/internal/cam"
)

// camStep is an instruction at its address.
type camStep struct {
	// code is the instruction, and those after it.
	code cam.Code
	// last says that a Return comes next, and fleeting that the next step takes a pair apart.
	last, fleeting, traced bool
	bodies                 []int
	constant               value
	global                 *camGlobal
	// owner has the name of the Def.
	owner *function
}

type camGlobal struct {
	name   string
	value  value
	filled bool
}

func (g *camGlobal) read() value {
	if !g.filled {
		panic(stuck("%s has no value yet", g.name))
	}
	return g.value
}

// camDefine is an instruction that only the linker writes: it gives the term to
// the Def called Name, and leaves the empty environment.
const camDefine = cam.Jump + 1

// camLinker lays out code in a machine.
type camLinker struct {
	*camMachine
	globals map[string]*camGlobal
	// owner and traced are given to the steps that are laid out.
	owner  *function
	traced bool
}

// The standard library's functions that end a program, and that report an exception that escapes.
const (
	finishName = "Stdlib__Program.finish"
	fatalName  = "Stdlib__Program.fatal"
)

// link lays out the units, and returns the address of the program's start.
func (c *camMachine) link(units []*cam.Unit) int {
	l := &camLinker{camMachine: c, globals: map[string]*camGlobal{}}
	callWith := func(name string, argument cam.Op) cam.Code {
		return cam.Code{{Op: cam.Push}, {Op: cam.Global, Name: name}, {Op: cam.Swap}, {Op: argument}, {Op: cam.Cons}, {Op: cam.App}}
	}
	var run []camStep
	for _, u := range units {
		l.traced = c.trace != nil && slices.Contains(c.trace.Units, u.Name)
		run = append(run, l.initialiser(u, true)...)
		run = append(run, l.initialiser(u, false)...)
	}
	l.owner, l.traced = &function{name: "the program's end"}, false
	run = append(run, l.prepare(append(callWith(finishName, cam.Quote), cam.Instruction{Op: cam.Untrap}, cam.Instruction{Op: cam.Return}))...)
	start := l.prepare(cam.Code{{Op: cam.Try}, {Op: cam.Return}})
	start[0].bodies = []int{l.place(run), l.place(l.prepare(append(callWith(fatalName, cam.Snd), cam.Instruction{Op: cam.Return})))}
	return l.place(start)
}

// initialiser returns the steps that evaluate the early Defs of u, or the others.
func (l *camLinker) initialiser(u *cam.Unit, early bool) (steps []camStep) {
	for _, d := range u.Defs {
		if d.Early == early {
			l.owner = &function{name: d.Name}
			steps = append(steps, l.prepare(d.Code)...)
			steps = append(steps, l.prepare(cam.Code{{Op: camDefine, Name: d.Name}})...)
		}
	}
	return steps
}

func (l *camLinker) global(name string) *camGlobal {
	if l.globals[name] == nil {
		l.globals[name] = &camGlobal{name: name}
	}
	return l.globals[name]
}

// place gives steps their addresses, and returns the first.
func (l *camLinker) place(steps []camStep) int {
	l.steps = append(l.steps, steps...)
	return len(l.steps) - len(steps)
}

// prepare places the bodies in code, and returns its own steps.
func (l *camLinker) prepare(code cam.Code) []camStep {
	steps := make([]camStep, len(code))
	for k := range code {
		s, i := &steps[k], &code[k]
		s.code, s.owner, s.traced = code[k:], l.owner, l.traced
		if k+1 < len(code) {
			next := &code[k+1]
			s.last, s.fleeting = next.Op == cam.Return, next.Op == cam.App || next.Count > 1
		}
		switch i.Op {
		case cam.Quote:
			s.constant = l.literal(i.Const)
		case cam.Global, camDefine:
			s.global = l.global(i.Name)
		}
		for _, body := range i.Bodies {
			s.bodies = append(s.bodies, l.place(l.prepare(body)))
		}
	}
	return steps
}
