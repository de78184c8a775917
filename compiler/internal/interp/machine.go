package interp

import (
	"cmp"
	"math"
	"unsafe"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

type machine struct {
	*program
	layout layout.Machine
	system *system
	meter  *Meter

	// The running function, its next instruction, and where its frame starts.
	fn       *function
	pc, base int

	stack    []value
	frames   []frame
	handlers []handler
	scratch  []value

	stackBytes, fuel int64
	exception        value
	exceptionCount   int
	exit             int
	// What GcCounter reports.
	words, minors, majors int
}

// frame is a caller that waits for results. If fn is nil it waits for a
// function, to apply it to the pc arguments that lie from base on.
type frame struct {
	fn          *function
	base        int
	pc, results int32
}

type handler struct {
	frame
	frames int
	slot   operand
}

func newMachine(ir chain.IR, units []*term.Unit, config Config) *machine {
	return &machine{
		program: newProgram(ir, units, config.Machine), layout: config.Machine, system: newSystem(config),
		stack:      make([]value, 256),
		stackBytes: cmp.Or(config.StackBytes, DefaultStackBytes),
		fuel:       cmp.Or(max(config.Fuel, 0), math.MaxInt64),
	}
}

func read(slots, constants []value, a operand) value {
	if a < 0 {
		return constants[^a]
	}
	return slots[a]
}

// run runs a function of no argument. It ends by a halt; the result is then in slot 0.
func (m *machine) run(main *function) {
	m.enter(main, 0)
	for {
		m.transfer(m.runFrame())
	}
}

// runFrame runs instructions up to one that leaves the frame, which it returns.
func (m *machine) runFrame() *instruction {
	code, constants, slots, pc := m.fn.code, m.fn.constants, m.stack[m.base:], m.pc
	for {
		i := &code[pc]
		pc++
		switch i.op {
		case opMove:
			slots[i.dst] = read(slots, constants, i.a)
		case opCaptured:
			slots[i.dst] = slots[0].o.fields[i.n]
		case opField:
			slots[i.dst] = read(slots, constants, i.a).scanned()[i.n]
		case opPrim:
			v := m.primitive(i.prim, i.n, m.gather(i.args, slots))
			if v.o == raisedMarker {
				return i
			}
			slots[i.dst] = v
		case opBlock:
			o := newConstructed(i.n, len(i.args))
			for k, a := range i.args {
				o.fields[k] = read(slots, constants, a)
			}
			m.words += 1 + len(i.args)
			slots[i.dst] = value{o: o}
		case opGoto:
			pc = i.n
		case opRepeat:
			m.burn()
			pc = i.n
		case opUnless:
			if !read(slots, constants, i.a).bool() {
				pc = i.n
			}
		case opSwitch:
			pc = i.arms.pick(read(slots, constants, i.a))
		case opApply, opCall, opTailApply, opTailCall, opReturn:
			m.pc = pc
			return i
		default:
			m.step(i, slots)
		}
	}
}

// gather returns the values of operands, in a slice that the next call reuses.
func (m *machine) gather(operands []operand, slots []value) []value {
	if len(operands) > len(m.scratch) {
		m.scratch = make([]value, len(operands))
	}
	values := m.scratch[:len(operands)]
	for k, a := range operands {
		values[k] = read(slots, m.fn.constants, a)
	}
	return values
}

// step runs one of the less frequent instructions that go on to the next.
func (m *machine) step(i *instruction, slots []value) {
	switch i.op {
	case opMoveMany:
		copy(slots[i.dst:], slots[i.a:int(i.a)+i.n])
	case opGlobal:
		if !i.cell.filled {
			panic(stuck("%s has no value yet", i.cell.def.Name))
		}
		slots[i.dst] = i.cell.value
	case opSetGlobal:
		i.cell.value, i.cell.filled = read(slots, m.fn.constants, i.a), true
	case opClosure:
		o := newObject(layout.ClosureTag, i.n)
		o.code = i.callee
		slots[i.dst] = value{o: o}
	case opCapture:
		copy(slots[i.dst].o.fields, m.gather(i.args, slots))
	case opPushTry:
		m.handlers = append(m.handlers, handler{frame{fn: m.fn, base: m.base, pc: int32(i.n)}, len(m.frames), i.dst})
	case opPopTry:
		m.handlers = m.handlers[:len(m.handlers)-i.n]
	case opCheck:
		checkKind(slots[i.a], prim.Kind(i.n), i.name)
	case opCollect:
		roots := m.gather(i.args, slots)
		for s := i.scope; s != nil; s = s.outer {
			slots[s.slot] = value{o: lostMarker}
		}
		for k, slot := range i.args {
			slots[slot] = roots[k]
		}
		if m.meter != nil && i.n == 1 {
			m.search(roots)
		}
	default:
		panic(stuck("%d results where %d are needed", i.n, i.a))
	}
}

func checkKind(v value, kind prim.Kind, name string) {
	holds := [...]bool{
		prim.Value: true, prim.Immediate: v.o == nil, prim.Float: v.isFloat(),
		prim.Int32: v.width() == 32, prim.Int64: v.width() == 64,
	}
	if v.o == lostMarker {
		panic(stuck("the variable %q is used after a collection at which it was no root", name))
	}
	if !holds[kind] {
		panic(stuck("the variable %q, of kind %s, holds %s", name, kind, v))
	}
}

func (m *machine) burn() {
	if m.fuel--; m.fuel < 0 {
		panic(halt{ErrFuel})
	}
}

// transfer runs an instruction that leaves the frame.
func (m *machine) transfer(i *instruction) {
	at := m.base + int(i.a)
	switch i.op {
	case opPrim:
		m.throw(m.exception)
		return
	case opReturn:
		if i.n == 1 {
			m.stack[m.base] = read(m.stack[m.base:], m.fn.constants, i.a)
		} else {
			copy(m.stack[m.base:], m.stack[at:at+i.n])
		}
		m.leave(m.base, i.n)
		return
	case opApply, opCall:
		m.frames = append(m.frames, frame{m.fn, m.base, int32(m.pc), i.dst})
	default:
		copy(m.stack[m.base:], m.stack[at:at+1+i.n])
		at = m.base
	}
	if i.links != nil {
		m.enter(i.callee, at)
	} else {
		m.apply(at, i.n)
	}
}

// enter starts fn, whose closure and arguments lie from base on.
func (m *machine) enter(fn *function, base int) {
	m.burn()
	m.fn, m.pc, m.base = fn, 0, base
	if fn.source != nil {
		m.translate(fn)
	}
	used := base*int(unsafe.Sizeof(value{})) + len(m.frames)*int(unsafe.Sizeof(frame{}))
	if int64(used) > m.stackBytes {
		m.throw(m.exceptions["Stack_overflow"])
		return
	}
	m.need(base + fn.slots)
}

func (m *machine) need(slots int) {
	if slots > len(m.stack) {
		grown := make([]value, slots+slots/2)
		copy(grown, m.stack)
		m.stack = grown
	}
}

// apply gives the function at base the n arguments after it.
func (m *machine) apply(base, n int) {
	f := m.stack[base].tagged(layout.ClosureTag, "a function")
	if f.code == nil {
		waiting := f.fields
		m.need(base + n + len(waiting))
		copy(m.stack[base+len(waiting):], m.stack[base+1:base+1+n])
		copy(m.stack[base:], waiting)
		f, n = waiting[0].o, n+len(waiting)-1
	}
	switch arity := f.code.arity; {
	case n < arity:
		partial := newObject(layout.ClosureTag, 1+n)
		copy(partial.fields, m.stack[base:])
		m.stack[base] = value{o: partial}
		m.leave(base, 1)
	case n > arity:
		// The arguments that must wait move below the callee's frame.
		rest := n - arity
		m.need(base + 1 + n + rest)
		copy(m.stack[base+rest:], m.stack[base:base+1+n])
		copy(m.stack[base:], m.stack[base+1+n:base+1+n+rest])
		m.frames = append(m.frames, frame{base: base, pc: int32(rest), results: 1})
		m.enter(f.code, base+rest)
	default:
		m.enter(f.code, base)
	}
}

// leave gives the n results that lie from at on to the caller.
func (m *machine) leave(at, n int) {
	if len(m.frames) == 0 {
		panic(halt{})
	}
	caller := m.frames[len(m.frames)-1]
	m.frames = m.frames[:len(m.frames)-1]
	if caller.results != 0 && int(caller.results) != n {
		panic(stuck("%d results where %d are needed", n, caller.results))
	}
	if caller.fn != nil {
		m.fn, m.pc, m.base = caller.fn, int(caller.pc), caller.base
		return
	}
	f := m.stack[at]
	copy(m.stack[caller.base+1:], m.stack[caller.base:at])
	m.stack[caller.base] = f
	m.apply(caller.base, int(caller.pc))
}

func (m *machine) throw(exception value) {
	if len(m.handlers) == 0 {
		if exception.o != nil && exception.o.tag == 0 && len(exception.o.fields) > 0 {
			exception = exception.o.fields[0]
		}
		panic(stuck("no handler takes %s", exception))
	}
	h := m.handlers[len(m.handlers)-1]
	m.handlers, m.frames = m.handlers[:len(m.handlers)-1], m.frames[:h.frames]
	m.fn, m.pc, m.base = h.fn, int(h.pc), h.base
	m.stack[h.base+int(h.slot)] = exception
}

// raise is the result of a primitive that raises.
func (m *machine) raise(exception value) value {
	m.exception = exception
	return value{o: raisedMarker}
}

func (m *machine) invalidArgument(message string) value {
	return m.raise(ofFields(0, m.exceptions["Invalid_argument"], ofString(message)))
}
