package amd64

import (
	"slices"

	"rules_ml/compiler/internal/backend/arrange"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
)

// functionAlign is the size of the pieces in which the processor fetches code.
const functionAlign = 16

type emitter struct {
	*asm.Code
	f      *mach.Func
	caught []bool
	// alive holds the registers that are live after the current instruction.
	alive mach.Mask
	// memory is the current instruction's second operand, if a load has been folded into it.
	memory string
	// previous is the instruction before the current one in its block, unless it had a load folded in.
	previous *mach.Instr
	// aimed is the operand of the next indirect call.
	aimed string
}

func (target) Emit(code *asm.Code, f *mach.Func) {
	e := &emitter{Code: code, f: f, caught: f.Caught()}
	code.Align = functionAlign
	liveIn := f.LiveRegisters()
	var after []mach.Mask
	for _, b := range f.Blocks {
		if !b.Cold && slices.ContainsFunc(b.Preds, func(p *mach.Block) bool { return p.ID >= b.ID && !p.Cold }) {
			e.Put("\t.p2align 4,,10\n")
		}
		if arrange.Labelled(b) {
			e.Define(asm.BlockLabel, b.ID)
		}
		after = b.LiveAfterEach(liveIn, after)
		e.block(b, after)
	}
	e.tables()
}

func (e *emitter) block(b *mach.Block, after []mach.Mask) {
	e.previous = nil
	for i := 0; i <= len(b.Instrs); i++ {
		in := b.At(i)
		e.Describe(e.f, b, i)
		if e.memory = ""; i < len(b.Instrs) {
			if folded, ok := fold(in, b.At(i+1), after[i+1]); ok {
				e.memory = e.addressOf(in, in.Uses)
				i, in = i+1, &folded
			}
		}
		e.alive = after[i]
		switch {
		case i == len(b.Instrs):
			e.end(b, in)
		case in.Op == mach.Aim:
			e.aim(in.Uses[0], b.Instrs[i+1:])
		default:
			e.instr(in)
		}
		if e.previous = in; e.memory != "" {
			e.previous = nil
		}
	}
}

// fold returns next with the result of load as its second operand, if it can as well take that from memory.
// Nothing else may need the loaded register, and the move that sets up a result may not disturb the address.
func fold(load, next *mach.Instr, alive mach.Mask) (mach.Instr, bool) {
	arithmetic := next.Op >= add && next.Op < shl
	if load.Op != loadWord && load.Op != loadFloat && load.Op != mach.Reload ||
		!arithmetic && next.Op != mach.Branch && next.Op != truth || len(next.Uses) != 2 || next.Uses[0] == next.Uses[1] {
		return mach.Instr{}, false
	}
	in, r := *next, load.Defs[0]
	if in.Uses[0] == r && (arithmetic && in.Op < sub && in.Defs[0] != r || !arithmetic && !in.Cond.Float()) {
		in.Uses, in.Cond = []mach.Reg{in.Uses[1], r}, in.Cond.Swapped()
	}
	dead := !alive.Has(r) || slices.Contains(in.Defs, r)
	disturbed := arithmetic && in.Defs[0] != in.Uses[0] && slices.Contains(load.Uses, in.Defs[0])
	return in, in.Uses[1] == r && dead && !disturbed && r != heapPointer && (in.Cond < mach.FloatLt || arithmetic)
}

// second gives the text of an instruction's second operand.
func (e *emitter) second(in *mach.Instr) string {
	switch {
	case e.memory != "":
		return e.memory
	case len(in.Uses) == 2:
		return names[in.Uses[1]]
	}
	return immediate(in.Imm)
}

// aim keeps the target of a call where the code before the call, which passes its arguments, leaves it alone.
func (e *emitter) aim(r mach.Reg, rest []mach.Instr) {
	var written mach.Mask
	for i := 0; i < len(rest) && rest[i].Op != mach.Call; i++ {
		if written |= mach.MaskOf(rest[i].Defs...); borrows(&rest[i]) {
			written |= mach.MaskOf(scratch, rcx, rdx)
		}
	}
	switch {
	case !written.Has(r):
		e.aimed = names[r]
		return
	case !written.Has(scratch):
		e.aimed = names[scratch]
	default:
		e.aimed = aimWord
	}
	e.op("mov", names[r], e.aimed)
}

func (e *emitter) transfer(name, symbol string) {
	if symbol == "" {
		e.op(name, "*"+e.aimed)
	} else {
		e.op(name, symbolic(symbol, 0))
	}
}

func (e *emitter) end(b *mach.Block, in *mach.Instr) {
	switch in.Op {
	case mach.Jump, mach.Fork:
		e.jump(b, b.Succs[0])
	case mach.Branch:
		if !inheritsFlags(b) {
			e.compare(in)
		}
		e.branch(in.Cond, b.Succs[0])
		e.jump(b, b.Succs[1])
	case mach.Table:
		e.Put("\tjmp *")
		e.Label(asm.TableLabel, b.ID)
		e.Offset(-wordBytes * in.Imm)
		e.Put(address("", 0, wordBytes, in.Uses[0]), "\n")
	case mach.Return:
		e.op("ret")
	case mach.TailCall:
		e.transfer("jmp", in.Sym)
	case mach.Raise:
		e.op("mov", handlerWord, "%rax")
		e.op("jmp", "*8(%rax)")
	}
}

// branch goes to a block if the flags satisfy cond. A nan sets the flags of parity and of equality.
func (e *emitter) branch(cond mach.Cond, to *mach.Block) {
	switch cond {
	case mach.FloatEq:
		e.op("jp", "1f")
		defer e.Put("1:\n")
	case mach.FloatNe:
		e.labelled("jp ", asm.BlockLabel, to.ID, "")
	}
	e.labelled("j"+conditionCodes[cond]+" ", asm.BlockLabel, to.ID, "")
}

func (e *emitter) jump(from, to *mach.Block) {
	switch {
	case to.ID == from.ID+1:
	case arrange.BareReturn(to):
		e.op("ret")
	default:
		e.labelled("jmp ", asm.BlockLabel, to.ID, "")
	}
}

// tables writes the jump tables, after all the code.
func (e *emitter) tables() {
	for _, b := range e.f.Blocks {
		if b.End.Op == mach.Table {
			e.Put("\t.balign 8\n")
			e.Define(asm.TableLabel, b.ID)
			for _, index := range b.Table {
				e.labelled(".quad ", asm.BlockLabel, b.Succs[index].ID, "")
			}
		}
	}
}

// inheritsFlags reports whether all that b does is to branch on the comparison that its one predecessor made.
// The registers of that comparison are live, so it had no load folded in that b would lack.
func inheritsFlags(b *mach.Block) bool {
	if len(b.Instrs) > 0 || len(b.Preds) != 1 {
		return false
	}
	now, before := &b.End, &b.Preds[0].End
	return before.Op == mach.Branch && now.Cond < mach.NoBits && before.Cond < mach.NoBits &&
		now.Imm == before.Imm && slices.Equal(now.Uses, before.Uses)
}

// compare sets the flags for the condition of an instruction.
func (e *emitter) compare(in *mach.Instr) {
	x := in.Uses[0]
	switch {
	case in.Cond >= mach.FloatLt:
		e.op("ucomisd", names[x], names[in.Uses[1]])
	case in.Cond.Float():
		e.op("ucomisd", e.second(in), names[x])
	case in.Cond >= mach.NoBits && in.Imm == int64(uint8(in.Imm)):
		e.op("test", immediate(in.Imm), names8[x])
	case in.Cond >= mach.NoBits:
		e.op("test", immediate(in.Imm), names[x])
	case len(in.Uses) == 1 && in.Imm == 0:
		e.op("test", names[x], names[x])
	default:
		e.op("cmp", e.second(in), names[x])
	}
}
