package flow

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// A small function of the standard library is followed afresh for each def that
// names it. Otherwise Array.append would merge the arrays of all its callers, and
// one module's floats would slow down another's.
//
// Its code exists once, and must serve every instance. So a node of it gets the
// traits of all its subjects, and what it makes or takes apart is no natural.
const (
	maxInstance = 150
	// The instances of one def may come to baseInstances, and instanceGrowth times its own size.
	baseInstances  = 400
	instanceGrowth = 2
)

func hasInstances(d *program.Def) bool {
	return d.IsFunction() && d.Census().Size <= maxInstance && naming.InLibrary(naming.UnitOf(d.Name))
}

// scope is one reading of a def's body.
type scope struct {
	vars   map[*term.Var]*Class
	labels map[int][]*term.Var
	// several is set if the body may be read more than once.
	several bool
}

// follow reads d's body, and merges its value into c.
func (f *Flow) follow(d *program.Def, c *Class) {
	outer := f.scope
	f.scope = scope{vars: map[*term.Var]*Class{}, labels: map[int][]*term.Var{}, several: hasInstances(d)}
	f.merge(c, f.term(d.Body))
	f.scope = outer
}

// followAll reads every def, each with instances of its own.
func (f *Flow) followAll() {
	for _, d := range f.program.Defs() {
		f.instances = map[*program.Def]*Class{}
		f.instances[d], f.room = classOf(f.globals, d), baseInstances+instanceGrowth*d.Census().Size
		f.follow(d, f.instances[d])
	}
}

func (f *Flow) global(d *program.Def) *Class {
	switch {
	case f.instances[d] != nil:
	case !hasInstances(d) || d.Census().Size > f.room:
		return classOf(f.globals, d)
	default:
		f.instances[d], f.room = &Class{}, f.room-d.Census().Size
		f.follow(d, f.instances[d])
	}
	return f.instances[d]
}

// note records the subject of a node.
func (f *Flow) note(t *term.Term, c *Class) {
	if f.several {
		f.readings = append(f.readings, reading{t, c})
	} else {
		f.subjects[t] = c
	}
}

// noteBlock is note for a node that would have to change if its subject were a natural.
func (f *Flow) noteBlock(t *term.Term, c *Class) {
	if f.several {
		c.add(irregular)
	} else {
		f.subjects[t] = c
	}
}

type reading struct {
	node    *term.Term
	subject *Class
}

// summarise gives each node that was read several times a class with the traits of all its subjects.
func (f *Flow) summarise() {
	for _, r := range f.readings {
		classOf(f.subjects, r.node).add(r.subject.root().traits)
	}
}
