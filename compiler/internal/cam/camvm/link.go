package camvm

import (
	"slices"

	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/ir/naming"
)

// step is an instruction at its address.
type step struct {
	// code is the instruction, and those after it.
	code cam.Code
	// last says that a Return comes next, and fleeting that the next step takes a pair apart.
	last, fleeting, traced bool
	bodies                 []int
	constant               value
	global                 *global
	// owner has the name of the Def.
	owner string
}

type global struct {
	name   string
	value  value
	filled bool
}

// define is an instruction that only the linker writes: it gives the term to
// the Def called Name, and leaves the empty environment.
const define = cam.Jump + 1

// linker lays out code in a machine.
type linker struct {
	*machine
	globals map[string]*global
	// owner and traced are given to the steps that are laid out.
	owner  string
	traced bool
}

// link lays out the units, and returns the address of the program's start.
func (c *machine) link(units []*cam.Unit) int {
	l := &linker{machine: c, globals: map[string]*global{}}
	callWith := func(name string, argument cam.Op) cam.Code {
		return cam.Code{{Op: cam.Push}, {Op: cam.Global, Name: name}, {Op: cam.Swap}, {Op: argument}, {Op: cam.Cons}, {Op: cam.App}}
	}
	var run []step
	for _, u := range units {
		l.traced = c.trace != nil && slices.Contains(c.trace.Units, u.Name)
		run = append(run, l.initialiser(u, true)...)
		run = append(run, l.initialiser(u, false)...)
	}
	l.owner, l.traced = "the program's end", false
	run = append(run, l.prepare(append(callWith(naming.Finish, cam.Quote), cam.Instruction{Op: cam.Untrap}, cam.Instruction{Op: cam.Return}))...)
	start := l.prepare(cam.Code{{Op: cam.Try}, {Op: cam.Return}})
	start[0].bodies = []int{l.place(run), l.place(l.prepare(append(callWith(naming.Fatal, cam.Snd), cam.Instruction{Op: cam.Return})))}
	return l.place(start)
}

// initialiser returns the steps that evaluate the early Defs of u, or the others.
func (l *linker) initialiser(u *cam.Unit, early bool) (steps []step) {
	for _, d := range u.Defs {
		if d.Early == early {
			l.owner = d.Name
			steps = append(steps, l.prepare(d.Code)...)
			steps = append(steps, l.prepare(cam.Code{{Op: define, Name: d.Name}})...)
		}
	}
	return steps
}

func (l *linker) global(name string) *global {
	if l.globals[name] == nil {
		l.globals[name] = &global{name: name}
	}
	return l.globals[name]
}

// place gives steps their addresses, and returns the first.
func (l *linker) place(steps []step) int {
	l.steps = append(l.steps, steps...)
	return len(l.steps) - len(steps)
}

// prepare places the bodies in code, and returns its own steps.
func (l *linker) prepare(code cam.Code) []step {
	steps := make([]step, len(code))
	for k := range code {
		s, i := &steps[k], &code[k]
		s.code, s.owner, s.traced = code[k:], l.owner, l.traced
		if k+1 < len(code) {
			next := &code[k+1]
			s.last, s.fleeting = next.Op == cam.Return, next.Op == cam.App || next.Count > 1
		}
		switch i.Op {
		case cam.Quote:
			s.constant = l.Literal(i.Const)
		case cam.Global, define:
			s.global = l.global(i.Name)
		}
		for _, body := range i.Bodies {
			s.bodies = append(s.bodies, l.place(l.prepare(body)))
		}
	}
	return steps
}
