package ppc32

import (
	"slices"
	"strconv"

	"rules_ml/compiler/internal/backend/arrange"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
)

// branchReach is how many instructions a conditional branch spans, less a margin.
const branchReach = 0x2000 - 4

type emitter struct {
	*asm.Code
	reserved
	f      *mach.Func
	caught []bool
	// checksStack is set if no guard lies below the stack.
	checksStack bool
	// probesForC is set if the function calls C, in which the stack must not overflow.
	probesForC bool
	// size counts the instructions so far, and starts those before each block.
	size   int
	starts []int
	// isFar reports whether a conditional branch at the end of a block may miss a target.
	isFar func(from, to *mach.Block) bool
	// compared is what CR0 holds.
	compared comparison
}

// Emit assumes that all branches reach. If the function is too long for that, it
// measures the code with none reaching, which bounds every distance, and writes it again.
func (t target) Emit(code *asm.Code, f *mach.Func) {
	e := &emitter{Code: code, f: f, reserved: t.reserved(), checksStack: t.bare, probesForC: callsC(f), caught: f.Caught()}
	for _, b := range f.Blocks {
		useUpdateForms(b)
		useCarries(b)
	}
	e.function(func(_, _ *mach.Block) bool { return false })
	if e.size <= branchReach {
		return
	}
	e.function(func(_, _ *mach.Block) bool { return true })
	bounds := e.starts
	e.function(func(from, to *mach.Block) bool {
		distance := bounds[to.ID] - bounds[from.ID+1]
		return max(distance, -distance) > branchReach
	})
}

func (e *emitter) function(isFar func(from, to *mach.Block) bool) {
	e.Reset()
	e.isFar, e.size = isFar, 0
	e.starts = make([]int, len(e.f.Blocks)+1)
	for _, b := range e.f.Blocks {
		e.compared = inherited(b)
		if arrange.Labelled(b) {
			e.Define(asm.BlockLabel, b.ID)
		}
		for i := range b.Instrs {
			e.Describe(e.f, b, i)
			e.instr(&b.Instrs[i], i == len(b.Instrs)-1 && testsResult(&b.End, &b.Instrs[i]))
		}
		e.Describe(e.f, b, len(b.Instrs))
		e.end(b)
		e.starts[b.ID+1] = e.size
	}
}

// useCarries finds each test of whether a sum is below an operand of the add just before it. That is the add's carry.
func useCarries(b *mach.Block) {
	for i := 1; i < len(b.Instrs); i++ {
		sum, test := &b.Instrs[i-1], &b.Instrs[i]
		if sum.Op == add && test.Op == addBelow && test.Uses[1] == sum.Defs[0] && test.Uses[2] != sum.Defs[0] && slices.Contains(sum.Uses, test.Uses[2]) {
			sum.Op, test.Op = addSettingCarry, addCarry
		}
	}
}

// testsResult reports whether the record form of an instruction decides the branch that follows it.
// It makes a signed comparison with zero, and so decides no other.
func testsResult(end, last *mach.Instr) bool {
	return end.Op == mach.Branch && end.Cond < mach.LtUnsigned && len(end.Uses) == 1 && end.Imm == 0 &&
		recordable(last.Op) && last.Defs[0] == end.Uses[0]
}

func (e *emitter) end(b *mach.Block) {
	switch b.End.Op {
	case mach.Jump, mach.Fork:
		e.jump(b, b.Succs[0])
	case mach.Branch:
		e.branch(b)
		e.jump(b, b.Succs[1])
	case mach.Table:
		e.table(b)
	case mach.Return:
		e.op("blr")
	case mach.TailCall:
		e.transfer("b ", "bctr", b.End.Sym)
	case mach.Raise:
		e.access("lwz", scratch, address{base: handler, offset: wordBytes})
		e.op("mtctr", scratch)
		e.op("bctr")
	}
}

func (e *emitter) jump(from, to *mach.Block) {
	switch {
	case to.ID == from.ID+1:
	case arrange.BareReturn(to):
		e.op("blr")
	default:
		e.labelled("b ", asm.BlockLabel, to.ID, "\n")
	}
}

func branchName(cond mach.Cond) string {
	bit, set := conditionBit(cond)
	if set {
		return [...]string{"blt", "bgt", "beq", "bso"}[bit]
	}
	return [...]string{"bge", "ble", "bne", "bns"}[bit]
}

func (e *emitter) branch(b *mach.Block) {
	e.compare(&b.End)
	switch cond, to := b.End.Cond, b.Succs[0]; {
	case arrange.BareReturn(to):
		e.op(branchName(cond) + "lr")
	case e.isFar(b, to):
		e.op(branchName(cond.Not()) + " .+8")
		e.labelled("b ", asm.BlockLabel, to.ID, "\n")
	default:
		e.labelled(branchName(cond)+" ", asm.BlockLabel, to.ID, "\n")
	}
}

// table jumps through a table of addresses, which follows the jump.
func (e *emitter) table(b *mach.Block) {
	e.op("slwi", e.addressScratch, number(b.End.Uses[0]), 2)
	r := strconv.FormatInt(e.addressScratch, 10)
	for _, part := range [][2]string{{"addis " + r + "," + r + ",", "@ha\n"}, {"lwz 0,", "@l(" + r + ")\n"}} {
		e.labelled(part[0], asm.TableLabel, b.ID, "")
		e.Offset(-wordBytes * b.End.Imm)
		e.Put(part[1])
	}
	e.op("mtctr", scratch)
	e.op("bctr")
	e.Define(asm.TableLabel, b.ID)
	for _, index := range b.Table {
		e.labelled(".long ", asm.BlockLabel, b.Succs[index].ID, "\n")
	}
}

// comparison is an instruction that set CR0. Its operand y is NoReg if it is imm.
type comparison struct {
	name string
	x, y mach.Reg
	imm  int64
}

func (c comparison) reads(r mach.Reg) bool { return r == c.x || r == c.y }

// inherited returns the comparison on which all the predecessors of b branch, if there is one.
// CR0 then holds it on every way in. It stays good until an instruction sets CR0 or one of its operands.
func inherited(b *mach.Block) (c comparison) {
	for i, p := range b.Preds {
		if p.End.Op != mach.Branch || i > 0 && comparisonOf(&p.End) != c {
			return comparison{}
		}
		c = comparisonOf(&p.End)
	}
	return c
}

func comparisonOf(in *mach.Instr) comparison {
	c := comparison{name: "cmpw", x: in.Uses[0], y: mach.NoReg, imm: in.Imm}
	if len(in.Uses) == 2 {
		c.y = in.Uses[1]
	}

	switch {
	case in.Cond.Float():
		c.name = "fcmpu"
	case in.Cond == mach.NoBits || in.Cond == mach.SomeBits:
		c.name = "and"
	case in.Cond.Unsigned() || !signed16(c.imm):
		c.name = "cmplw"
	}
	return c
}

// compare sets CR0 for the condition of an instruction, unless it is so already.
func (e *emitter) compare(in *mach.Instr) {
	if c := comparisonOf(in); c != e.compared {
		e.writeComparison(c)
		e.compared = c
	}
	if in.Cond&^1 == mach.FloatLe {
		e.op("cror", 3, 0, 2)
	}
}

func (e *emitter) writeComparison(c comparison) {
	x := number(c.x)
	switch {
	case c.y != mach.NoReg:
		e.op(c.name, 0, x, number(c.y))
	case c.name != "and":
		e.op(c.name+"i", x, c.imm)
	case unsigned16(c.imm):
		e.op("andi.", scratch, x, c.imm)
	case c.imm&0xffff == 0:
		e.op("andis.", scratch, x, c.imm>>16&0xffff)
	default:
		e.rotate("rlwinm.", scratch, x, 0, uint32(c.imm))
	}
}
