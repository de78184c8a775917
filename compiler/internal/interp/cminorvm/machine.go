package cminorvm

import (
	"math"
	"sort"
	"time"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/interp/process"
	"rules_ml/compiler/internal/ir/cminor"
)

// frame is an activation.
type frame struct {
	fn *function
	// pc is the next instruction. It is kept up to date only around calls.
	pc int32
	// base is where its slots start, and block is the address of its stack block.
	base  int32
	block uint32
	// sp stands for the machine's stack pointer, in the stack that the runtime has mapped.
	sp uint32
}

// handler is a Try's frame, at the start of its handler.
type handler struct {
	frame
	depth int
}

type machine struct {
	config  interp.Config
	program *program
	memory  *memory
	process *process.Process
	fuel    int64
	started time.Time

	frame
	callers  []frame
	handlers []handler
	slots    []int64
	shared   [cminor.RegisterCount]int64
	// values holds the arguments or the results that are on their way.
	values []int64
	// stackFloor is the top of the stack's guard.
	stackFloor uint32
}

// firstStack is the stack pointer until the runtime has its own stack.
const firstStack = blocksStart

func word(n int64) int64 { return int64(int32(n)) }

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

var chunkBytes = [...]uint32{cminor.WordChunk: wordBytes, cminor.Uint8: 1, cminor.Uint16: 2, cminor.Int32: 4, cminor.Float64: 8}

func (m *machine) running() string {
	if m.fn == nil {
		return "the program's start"
	}
	return m.fn.source.Name
}

func (m *machine) burn() {
	if m.fuel--; m.fuel < 0 && m.config.Fuel > 0 {
		panic(halt{err: interp.ErrFuel})
	}
}

// run calls a function that never returns.
func (m *machine) run(start *function, argument int64) {
	m.values = append(m.values, argument)
	m.enter(start, 0, blocksStart, firstStack)
	for {
		m.control(m.straight())
	}
}

// straight runs the current function up to an instruction that control must see, and returns that.
func (m *machine) straight() *instruction {
	code, slots, pc := m.fn.code, m.slots[m.base:], int(m.pc)
	for {
		in := &code[pc]
		pc++
		x, y := int64(0), in.k
		if in.a >= 0 {
			x = slots[in.a]
		}
		if in.b >= 0 {
			y = slots[in.b]
		}
		switch in.op {
		case opMove:
			slots[in.dst] = y
		case cminor.Add:
			slots[in.dst] = word(x + y)
		case cminor.Sub:
			slots[in.dst] = word(x - y)
		case cminor.And:
			slots[in.dst] = x & y
		case cminor.Eq:
			slots[in.dst] = truth(x == y)
		case cminor.Ne:
			slots[in.dst] = truth(x != y)
		case cminor.Shared:
			slots[in.dst] = m.shared[in.small]
		case opSetShared:
			m.shared[in.small] = x
		case cminor.Load:
			size := chunkBytes[in.small]
			slots[in.dst] = int64(m.memory.load(uint32(x+y), size))
			if size == wordBytes {
				slots[in.dst] = word(slots[in.dst])
			}
		case opStore:
			m.memory.store(uint32(x+in.k), chunkBytes[in.small], uint64(y))
		case opJump:
			if int(y) < pc {
				m.burn()
			}
			pc = int(y)
		case opJumpIfZero:
			if x == 0 {
				pc = int(y)
			}
		case opSwitch:
			pc = choose(in, x)
		case opPushHandler, opPopHandler, opCall, opTailCall, opReturn, opRaise:
			m.pc = int32(pc)
			return in
		default:
			slots[in.dst] = m.compute(in.op, x, y)
		}
	}
}

func choose(in *instruction, x int64) int {
	cases := in.more.cases
	if i := sort.Search(len(cases), func(i int) bool { return cases[i].High >= x }); i < len(cases) && cases[i].Low <= x {
		return int(cases[i].Label)
	}
	if in.k < 0 {
		panic(stuck("a switch has no case for %d", x))
	}
	return int(in.k)
}

func (m *machine) compute(op cminor.Op, x, y int64) int64 {
	switch {
	case op == cminor.StackData:
		return word(int64(m.block) + y)
	case op == cminor.CallerStack:
		return word(int64(m.callerStack()))
	case op < cminor.Add:
		panic(stuck("the interpreter has no return addresses or handler records: use root frames"))
	case op >= cminor.FloatAdd:
		return computeFloat(op, x, y)
	}
	n, defined := cminor.Compute(op, x, y, wordBytes)
	if !defined {
		panic(stuck("the division of %d by %d is undefined", x, y))
	}
	return n
}

func computeFloat(op cminor.Op, xBits, yBits int64) int64 {
	x, y := math.Float64frombits(uint64(xBits)), math.Float64frombits(uint64(yBits))
	switch op {
	case cminor.FloatAdd:
		x += y
	case cminor.FloatSub:
		x -= y
	case cminor.FloatMul:
		x *= y
	case cminor.FloatDiv:
		x /= y
	case cminor.FloatNeg:
		x = -x
	case cminor.FloatAbs:
		x = math.Abs(x)
	case cminor.FloatSqrt:
		x = math.Sqrt(x)
	case cminor.FloatOfWord:
		x = float64(xBits)
	case cminor.WordOfFloat:
		if math.IsNaN(x) {
			return math.MinInt32
		}
		return int64(min(max(x, math.MinInt32), math.MaxInt32))
	default:
		return truth(compareFloats(op, x, y))
	}
	if math.IsNaN(x) && op != cminor.FloatNeg && op != cminor.FloatAbs {
		return nanFrom(xBits, yBits)
	}
	return int64(math.Float64bits(x))
}

// nanFrom gives PowerPC's nan: the first operand that is one, made quiet, or else the positive one.
func nanFrom(operands ...int64) int64 {
	const quiet = 0x7ff8 << 48
	for _, bits := range operands {
		if math.IsNaN(math.Float64frombits(uint64(bits))) {
			return bits | quiet
		}
	}
	return quiet
}

func compareFloats(op cminor.Op, x, y float64) bool {
	switch op {
	case cminor.FloatEq:
		return x == y
	case cminor.FloatLt:
		return x < y
	case cminor.FloatLe:
		return x <= y
	case cminor.FloatGt:
		return x > y
	case cminor.FloatGe:
		return x >= y
	default:
		return x != y
	}
}
