package cminorvm

import "slices"

// frameOverhead is what a frame takes of the stack, besides its slots and its block.
const frameOverhead = 16

// control runs an instruction that leaves the function, or changes its handlers.
func (m *machine) control(in *instruction) {
	slots := m.slots[m.base:]
	if in.more != nil {
		m.values = m.values[:0]
		for _, s := range in.more.args {
			m.values = append(m.values, slots[s])
		}
	}
	switch in.op {
	case opPushHandler:
		h := handler{m.frame, len(m.callers)}
		h.pc = int32(in.k)
		m.handlers = append(m.handlers, h)
	case opPopHandler:
		m.handlers = m.handlers[:len(m.handlers)-1]
	case opCall:
		callee := m.program.function(uint32(slots[in.a]))
		m.callers = append(m.callers, m.frame)
		m.enter(callee, m.base+int32(m.fn.slots), m.memory.blocksTop, m.sp)
	case opTailCall:
		m.enter(m.program.function(uint32(slots[in.a])), m.base, m.block, m.callerStack())
	case opReturn:
		m.leave()
	case opRaise:
		m.raise(slots[in.a])
	}
}

func (f *function) frameBytes() uint32 {
	return frameOverhead + wordBytes*uint32(f.slots) + f.blockBytes
}

func (m *machine) callerStack() uint32 { return m.sp + m.fn.frameBytes() }

// enter starts a function on m.values, with its frame at the given places.
func (m *machine) enter(f *function, base int32, block, sp uint32) {
	m.burn()
	if len(m.values) < f.source.Params {
		panic(stuck("%s takes %d arguments, and is given %d", f.source.Name, f.source.Params, len(m.values)))
	}
	if f.builtin != notBuiltin {
		m.callBuiltin(f.builtin, base, block, sp)
		return
	}
	if f.code == nil {
		m.program.translate(f)
	}
	m.memory.blocksTop = block
	if sp-m.stackFloor < f.frameBytes() || !m.memory.pushBlock(f.blockBytes) {
		m.overflow(base, block)
		return
	}
	m.frame = frame{fn: f, base: base, block: block, sp: sp - f.frameBytes()}
	if need := int(base) + f.slots; need > len(m.slots) {
		m.slots = slices.Grow(m.slots, need-len(m.slots))
		m.slots = m.slots[:cap(m.slots)]
	}
	copy(m.slots[base:], m.values[:f.source.Params])
}

// overflow does what a fault in the guard does: it runs the runtime's handler, on another stack.
func (m *machine) overflow(base int32, block uint32) {
	if m.stackFloor == 0 || m.sp > mappingEnd {
		panic(stuck("the stack overflows where nothing handles that"))
	}
	m.values = append(m.values[:0], word(int64(m.stackFloor-wordBytes)))
	m.enter(m.program.function(m.program.address(nil, faultSymbol)), base, block, firstStack)
}

// resume makes f the current frame, and ends the stack blocks of all that are newer.
func (m *machine) resume(f frame, depth int) {
	m.frame, m.callers = f, m.callers[:depth]
	m.memory.blocksTop = f.block + f.fn.blockBytes
}

// leave returns m.values.
func (m *machine) leave() {
	depth := len(m.callers) - 1
	if depth < 0 {
		panic(stuck("it returns, but has no caller"))
	}
	m.resume(m.callers[depth], depth)
	results := m.fn.code[m.pc-1].more.results
	if len(results) > len(m.values) {
		panic(stuck("a call gives %d results, and %d are taken", len(m.values), len(results)))
	}
	for i, s := range results {
		m.slots[m.base+s] = m.values[i]
	}
}

func (m *machine) raise(value int64) {
	if len(m.handlers) == 0 {
		panic(stuck("it raises, and there is no handler"))
	}
	h := m.handlers[len(m.handlers)-1]
	m.handlers = m.handlers[:len(m.handlers)-1]
	m.resume(h.frame, h.depth)
	m.slots[m.base+m.fn.code[m.pc].dst] = value
	m.pc++
}
