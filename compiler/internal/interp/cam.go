package interp

import (
	"unsafe"

	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/layout"
)

// RunCAM runs a program on the Categorical Abstract Machine, and returns its exit
// code. The units are initialised in order, and the standard library's then end
// the program. Of the other IRs' machine it uses the values and the primitives only.
func RunCAM(units []*cam.Unit, config Config, trace *Trace) (exit int, err error) {
	c := &camMachine{machine: newMachine(EML, nil, config), trace: trace, spare: pairOf(unit, unit)}
	defer c.system.End()
	err = c.guard(func() { c.execute(c.link(units)) })
	return c.exit, err
}

// camMachine is the CAM. A pair is a block with the tag 0, and a closure's fields
// are its environment and the address of its code.
type camMachine struct {
	*machine
	steps []camStep
	trace *Trace

	term  value
	next  int
	saved []camEntry
	// spare serves as every pair that the next step takes apart.
	spare value
}

// camEntry is an element of the CAM's stack.
type camEntry struct {
	// value is the saved term, or the environment of a trap or a label.
	value value
	kind  camKind
	// step is where saved code goes on, or the instruction that made a trap or a label.
	step int32
}

type camKind uint8

const (
	savedTerm camKind = iota
	savedCode
	savedTrap
	savedLabel
)

func pairOf(first, second value) value {
	o := newObject(0, 2)
	o.fields[0], o.fields[1] = first, second
	return value{o: o}
}

// execute runs from a step until the code returns with an empty stack.
func (c *camMachine) execute(start int) {
	for c.next = start; ; {
		s := &c.steps[c.next]
		if c.fn = s.owner; s.traced {
			c.show(s)
		}
		c.next++
		switch i := &s.code[0]; i.Op {
		case cam.Fst:
			for range i.N {
				c.term = c.term.scanned()[0]
			}
		case cam.Snd:
			c.term = c.term.scanned()[1]
		case cam.Quote:
			c.term = s.constant
		case cam.Push:
			c.saved = append(c.saved, camEntry{value: c.term})
		case cam.Swap:
			top := &c.saved[len(c.saved)-1].value
			c.term, *top = *top, c.term
		case cam.Cons:
			if !s.fleeting {
				c.term = pairOf(c.pop().value, c.term)
				break
			}
			c.spare.o.fields[0], c.spare.o.fields[1] = c.pop().value, c.term
			c.term = c.spare
		case cam.Pop:
			c.term = c.pop().value
		case cam.Cur:
			c.term = camClosure(c.term, s.bodies[0])
		case cam.Rplac:
			c.term.scanned()[1] = c.pop().value
		case cam.Apply:
			c.operate(i)
		case cam.Pack:
			o := newConstructed(i.N, i.Count)
			c.spread(o.fields[:i.Count])
			c.term, c.words = value{o: o}, c.words+1+i.Count
		case cam.Global:
			c.term = s.global.read()
		default:
			c.control(s, i)
		}
	}
}

func (c *camMachine) control(s *camStep, i *cam.Instruction) {
	switch i.Op {
	case cam.App:
		c.call(s)
	case cam.Return:
		c.dropLabels()
		if len(c.saved) == 0 {
			panic(halt{})
		}
		c.next = int(c.pop().step)
	case cam.Branch:
		body := s.bodies[ofBool(!c.term.bool()).n]
		c.term = c.pop().value
		c.descend(s, body)
	case cam.Select:
		body := s.selected(c.term)
		c.term = c.pop().value
		c.descend(s, body)
	case cam.Try:
		c.mark(s, savedTrap, c.term)
	case cam.Untrap:
		c.pop()
	case cam.Join:
		c.mark(s, savedLabel, c.term)
	case cam.Loop:
		c.mark(s, savedLabel, c.term.scanned()[0])
	case cam.Jump:
		c.jump(i.N)
	case camDefine:
		s.global.value, s.global.filled, c.term = c.term, true, unit
	}
}

func camClosure(environment value, address int) value {
	closure := pairOf(environment, ofInt(address))
	closure.o.tag = layout.ClosureTag
	return closure
}

func (c *camMachine) pop() camEntry {
	top := c.saved[len(c.saved)-1]
	c.saved = c.saved[:len(c.saved)-1]
	return top
}

// descend starts a body of s. It does not save code that would only return, so a
// tail call takes no space.
func (c *camMachine) descend(s *camStep, body int) {
	if !s.last {
		c.saved = append(c.saved, camEntry{kind: savedCode, step: int32(c.next)})
	}
	c.next = body
}

// mark starts the first body of s, above a trap or a label.
func (c *camMachine) mark(s *camStep, kind camKind, environment value) {
	entry := camEntry{environment, kind, int32(c.next - 1)}
	c.descend(s, s.bodies[0])
	c.saved = append(c.saved, entry)
}

// dropLabels forgets the labels of code that is being left.
func (c *camMachine) dropLabels() {
	for len(c.saved) > 0 && c.saved[len(c.saved)-1].kind == savedLabel {
		c.pop()
	}
}

func (c *camMachine) call(s *camStep) {
	c.burn()
	operands := c.term.scanned()
	closure := operands[0].tagged(layout.ClosureTag, "a function").fields
	if int64(len(c.saved))*int64(unsafe.Sizeof(camEntry{})) > c.stackBytes {
		c.unwind(c.exceptions["Stack_overflow"])
		return
	}
	if s.last {
		c.dropLabels()
	}
	c.term = pairOf(closure[0], operands[1])
	c.descend(s, closure[1].int())
}

// spread takes the term apart, into as many operands as there is room for.
func (c *camMachine) spread(operands []value) {
	rest := c.term
	for k := len(operands) - 1; k > 0; k-- {
		rest, operands[k] = rest.o.fields[0], rest.o.fields[1]
	}
	if len(operands) > 0 {
		operands[0] = rest
	}
}

func (c *camMachine) operate(i *cam.Instruction) {
	if i.Count > len(c.scratch) {
		c.scratch = make([]value, i.Count)
	}
	c.spread(c.scratch[:i.Count])
	if c.term = c.primitive(i.Prim, i.N, c.scratch[:i.Count]); c.term.o == raisedMarker {
		c.unwind(c.exception)
	}
}

// unwind gives an exception to the newest trap.
func (c *camMachine) unwind(exception value) {
	for len(c.saved) > 0 {
		if top := c.pop(); top.kind == savedTrap {
			c.term, c.next = pairOf(top.value, exception), c.steps[top.step].bodies[1]
			return
		}
	}
	panic(stuck("no trap takes %s", exception))
}

func (c *camMachine) jump(label int) {
	top := c.pop()
	for top.kind != savedLabel || c.steps[top.step].code[0].N != label {
		top = c.pop()
	}
	s := &c.steps[top.step]
	if s.code[0].Op == cam.Loop {
		c.burn()
		c.saved = append(c.saved, top)
	}
	c.term, c.next = pairOf(top.value, c.term), s.bodies[len(s.bodies)-1]
}

// selected returns the address of the body that a Select has for v.
func (s *camStep) selected(v value) int {
	keys, n := s.code[0].Keys, v.n
	if v.o != nil {
		n = int64(v.o.constructor())
	}
	for k := range keys {
		if keys[k].N == n && keys[k].Block == (v.o != nil) {
			return s.bodies[k]
		}
	}
	if len(s.bodies) == len(keys) {
		panic(stuck("no arm takes %s", v))
	}
	return s.bodies[len(keys)]
}
