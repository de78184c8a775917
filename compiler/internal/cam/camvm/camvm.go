// Package camvm runs the Categorical Abstract Machine. Of the other IRs'
// interpreter it uses the values and the primitives only.
package camvm

import (
	"cmp"
	"errors"
	"fmt"
	"unsafe"

	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/layout"
)

// Run runs a program, and returns its exit code. The units are initialised in
// order, and the standard library's then end the program. Its errors are those of interp.Run.
func Run(units []*cam.Unit, config interp.Config, trace *Trace) (exit int, err error) {
	c := &machine{trace: trace, spare: pairOf(unit, unit)}
	exit, err = interp.RunHosted(config, func(host interp.Host) {
		c.Host = host
		c.execute(c.link(units))
	})
	if stuck := (*interp.StuckError)(nil); errors.As(err, &stuck) {
		stuck.Function = cmp.Or(c.owner, stuck.Function)
	}
	return exit, err
}

type value = interp.Value

var unit value

// machine is the CAM. A pair is a block with the tag 0, and a closure's fields
// are its environment and the address of its code.
type machine struct {
	interp.Host
	steps []step
	trace *Trace

	term  value
	next  int
	saved []entry
	// spare serves as every pair that the next step takes apart.
	spare   value
	scratch []value
	// owner names the Def that is running.
	owner string
}

// entry is an element of the CAM's stack.
type entry struct {
	// value is the saved term, or the environment of a trap or a label.
	value value
	kind  entryKind
	// step is where saved code goes on, or the instruction that made a trap or a label.
	step int32
}

type entryKind uint8

const (
	savedTerm entryKind = iota
	savedCode
	savedTrap
	savedLabel
)

func pairOf(first, second value) value { return interp.NewPair(0, first, second) }

func (c *machine) stuck(format string, args ...any) {
	c.Stop(&interp.StuckError{Reason: fmt.Sprintf(format, args...)})
}

// execute runs from a step until the code returns with an empty stack.
func (c *machine) execute(start int) {
	for c.next = start; ; {
		s := &c.steps[c.next]
		if c.owner = s.owner; s.traced {
			c.show(s)
		}
		c.next++
		switch i := &s.code[0]; i.Op {
		case cam.Fst:
			for range i.N {
				c.term = c.term.Fields()[0]
			}
		case cam.Snd:
			c.term = c.term.Fields()[1]
		case cam.Quote:
			c.term = s.constant
		case cam.Push:
			c.saved = append(c.saved, entry{value: c.term})
		case cam.Swap:
			top := &c.saved[len(c.saved)-1].value
			c.term, *top = *top, c.term
		case cam.Cons:
			if !s.fleeting {
				c.term = pairOf(c.pop().value, c.term)
				break
			}
			c.spare.Fields()[0], c.spare.Fields()[1] = c.pop().value, c.term
			c.term = c.spare
		case cam.Pop:
			c.term = c.pop().value
		case cam.Cur:
			c.term = closureOf(c.term, s.bodies[0])
		case cam.Rplac:
			c.term.Fields()[1] = c.pop().value
		case cam.Apply:
			c.operate(i)
		case cam.Pack:
			block := c.Construct(i.N, i.Count)
			c.spread(block.Fields()[:i.Count])
			c.term = block
		case cam.Global:
			if !s.global.filled {
				c.stuck("%s has no value yet", s.global.name)
			}
			c.term = s.global.value
		case cam.Return:
			if c.dropLabels(); len(c.saved) == 0 {
				return
			}
			c.next = int(c.pop().step)
		default:
			c.control(s, i)
		}
	}
}

func (c *machine) control(s *step, i *cam.Instruction) {
	switch i.Op {
	case cam.App:
		c.call(s)
	case cam.Branch:
		body := s.bodies[1]
		if c.term.Bool() {
			body = s.bodies[0]
		}
		c.term = c.pop().value
		c.descend(s, body)
	case cam.Select:
		body := c.selected(s, c.term)
		c.term = c.pop().value
		c.descend(s, body)
	case cam.Try:
		c.mark(s, savedTrap, c.term)
	case cam.Untrap:
		c.pop()
	case cam.Join:
		c.mark(s, savedLabel, c.term)
	case cam.Loop:
		c.mark(s, savedLabel, c.term.Fields()[0])
	case cam.Jump:
		c.jump(i.N)
	case define:
		s.global.value, s.global.filled, c.term = c.term, true, unit
	}
}

func closureOf(environment value, address int) value {
	return interp.NewPair(layout.ClosureTag, environment, interp.NewInt(address))
}

func (c *machine) pop() entry {
	top := c.saved[len(c.saved)-1]
	c.saved = c.saved[:len(c.saved)-1]
	return top
}

// descend starts a body of s. It does not save code that would only return, so a
// tail call takes no space.
func (c *machine) descend(s *step, body int) {
	if !s.last {
		c.saved = append(c.saved, entry{kind: savedCode, step: int32(c.next)})
	}
	c.next = body
}

// mark starts the first body of s, above a trap or a label.
func (c *machine) mark(s *step, kind entryKind, environment value) {
	entry := entry{environment, kind, int32(c.next - 1)}
	c.descend(s, s.bodies[0])
	c.saved = append(c.saved, entry)
}

// dropLabels forgets the labels of code that is being left.
func (c *machine) dropLabels() {
	for len(c.saved) > 0 && c.saved[len(c.saved)-1].kind == savedLabel {
		c.pop()
	}
}

func (c *machine) call(s *step) {
	c.Burn()
	operands := c.term.Fields()
	closure := operands[0].Closure()
	if exception, overflows := c.Overflow(int64(len(c.saved)) * int64(unsafe.Sizeof(entry{}))); overflows {
		c.unwind(exception)
		return
	}
	if s.last {
		c.dropLabels()
	}
	c.term = pairOf(closure[0], operands[1])
	address, _ := closure[1].Key()
	c.descend(s, int(address))
}

// spread takes the term apart, into as many operands as there is room for.
func (c *machine) spread(operands []value) {
	rest := c.term
	for k := len(operands) - 1; k > 0; k-- {
		rest, operands[k] = rest.Fields()[0], rest.Fields()[1]
	}
	if len(operands) > 0 {
		operands[0] = rest
	}
}

func (c *machine) operate(i *cam.Instruction) {
	if i.Count > len(c.scratch) {
		c.scratch = make([]value, i.Count)
	}
	c.spread(c.scratch[:i.Count])
	var raised bool
	if c.term, raised = c.Primitive(i.Prim, i.N, c.scratch[:i.Count]); raised {
		c.unwind(c.term)
	}
}

// unwind gives an exception to the newest trap.
func (c *machine) unwind(exception value) {
	for len(c.saved) > 0 {
		if top := c.pop(); top.kind == savedTrap {
			c.term, c.next = pairOf(top.value, exception), c.steps[top.step].bodies[1]
			return
		}
	}
	c.stuck("no trap takes %s", exception)
}

func (c *machine) jump(label int) {
	top := c.pop()
	for top.kind != savedLabel || c.steps[top.step].code[0].N != label {
		top = c.pop()
	}
	s := &c.steps[top.step]
	if s.code[0].Op == cam.Loop {
		c.Burn()
		c.saved = append(c.saved, top)
	}
	c.term, c.next = pairOf(top.value, c.term), s.bodies[len(s.bodies)-1]
}

// selected returns the address of the body that a Select has for v.
func (c *machine) selected(s *step, v value) int {
	keys := s.code[0].Keys
	n, block := v.Key()
	for k := range keys {
		if keys[k].N == n && keys[k].Block == block {
			return s.bodies[k]
		}
	}
	if len(s.bodies) == len(keys) {
		c.stuck("no arm takes %s", v)
	}
	return s.bodies[len(keys)]
}
