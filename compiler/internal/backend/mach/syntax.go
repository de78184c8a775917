// Package mach is the back end's IR: a control-flow graph of instructions over
// registers.
//
// It differs from Cminor in that expressions are flattened into a target's
// operations, and control into blocks. It is not in SSA form. Before allocation
// an operand is a virtual register or a pinned one; after it, all are physical.
package mach

import "rules_ml/compiler/internal/ir/cminor"

// Reg is a register. Physical ones come first: 32 for words, then 32 for floats.
type Reg int32

// The ranges of Reg.
const (
	NoReg        Reg = -1
	FirstFloat   Reg = 32
	FirstVirtual Reg = 64
)

// Virtual reports whether r is left for the allocator to place.
func (r Reg) Virtual() bool { return r >= FirstVirtual }

// Span lists the registers from first to last, up or down.
func Span(first, last Reg) []Reg {
	step := Reg(1)
	if last < first {
		step = -1
	}
	var regs []Reg
	for r := first; r != last+step; r += step {
		regs = append(regs, r)
	}
	return regs
}

// Mask is a set of physical registers.
type Mask uint64

// MaskOf returns the set of some physical registers.
func MaskOf(regs ...Reg) Mask {
	var m Mask
	for _, r := range regs {
		m |= 1 << uint(r)
	}
	return m
}

// Has reports whether r is in the set.
func (m Mask) Has(r Reg) bool { return m>>uint(r)&1 != 0 }

// Op is the operation of an instruction.
type Op uint8

// The operations that every target has.
const (
	Move  Op = iota // between virtual registers; allocation removes it
	Copy            // between registers, for real
	Const           // Sym plus Imm; a float's bits are in Imm, and in memory at Sym

	Enter       // defines the parameters
	Aim         // Uses[0] is the target of the next Call or TailCall that has no Sym
	Call        // destroys every register that is not pinned
	PushHandler // Imm numbers the handler, here and in the next two
	PopHandler  // unlinks that handler and all newer ones
	Catch       // where a raise lands: unlinks the handler and defines the exception

	// Only the allocator adds these four.
	Spill  // stores Uses[0] at the frame offset Imm
	Reload // loads Defs[0] from there
	PushFrame
	PopFrame

	// These end a block.
	Jump
	Branch // to Succs[0] if Cond holds of Uses[0] and either Uses[1] or Imm, or else to Succs[1]
	Table  // to Succs[Table[Uses[0]-Imm]]
	Fork   // follows a Call: to Succs[0] if it returns, and Succs[1] if it raises
	Return
	TailCall
	Raise

	// FirstTargetOp starts a target's own operations. Each defines at most one
	// virtual register, and reads all its operands before it writes.
	FirstTargetOp
)

// Effect says what an instruction depends on or does, beyond its registers.
type Effect uint8

// The effects.
const (
	Pure Effect = iota
	Reads
	Writes
)

// Instr is an instruction.
type Instr struct {
	Op     Op
	Effect Effect
	Cond   Cond
	// Scale multiplies the last use, where a target has that in an address.
	Scale uint8
	// InFrame says that Imm counts from the start of the stack block.
	InFrame bool
	// Faults marks a Pure instruction that may fault if it runs too early: a division, or a
	// load of steady memory. Scalar says that such a load gives no pointer.
	Faults, Scalar bool
	// Added marks what the allocator inserted.
	Added bool
	// Literal is a second constant, for a target that can store one.
	Literal int32
	// Place is debugging information: an index into the function's Places, plus one, or else zero.
	Place      int32
	Imm        int64
	Sym        string
	Defs, Uses []Reg
	Site       *Site
}

// Site tells the collector of a Call's roots.
type Site struct {
	// Roots are virtual registers, before allocation.
	Roots []Reg
	// Runs are the frame offsets at which adjacent roots start and end, after it.
	Runs []int32
}

// Block is a basic block.
type Block struct {
	// ID is the block's index in its function.
	ID     int
	Instrs []Instr
	End    Instr
	Succs  []*Block
	// Preds has an entry for each edge. Reorder computes it.
	Preds []*Block
	Table []int32
	// Cold blocks seldom run.
	Cold bool
}

// Value describes a register. A constant one has no definition: the allocator
// builds it where it is used.
type Value struct {
	Type     cminor.Type
	Constant bool
	Imm      int64
	Sym      string
}

// Frame gives the size of a frame, and the offsets of its parts.
type Frame struct {
	Size, Link           int64
	Records              int64
	SlotsStart, SlotsEnd int64
	Data                 int64
}

// Func is a function. Its first block is the entry, and has no predecessor.
type Func struct {
	Name   string
	Blocks []*Block
	// Values describes the virtual registers, from FirstVirtual on.
	Values []Value
	// Handlers gives, for each handler, how many others enclose it.
	Handlers   []int
	StackBytes int
	// KeepsFrame is set if the code looks at its frame, which must then always be there.
	KeepsFrame bool
	// Frame is known after allocation.
	Frame  Frame
	Places []cminor.Place

	operands []Reg
}

// RecordOffset returns where a handler's record of two words lies in the frame.
func (f *Func) RecordOffset(handler int, wordBytes int64) int64 {
	return f.Frame.Records + 2*wordBytes*int64(f.Handlers[handler])
}

// RegCount is one more than the greatest register.
func (f *Func) RegCount() int { return int(FirstVirtual) + len(f.Values) }

// Value describes a virtual register.
func (f *Func) Value(r Reg) *Value { return &f.Values[r-FirstVirtual] }

// NewReg adds a virtual register.
func (f *Func) NewReg(v Value) Reg {
	f.Values = append(f.Values, v)
	return Reg(f.RegCount() - 1)
}

// Variable reports whether r is virtual and not constant, and so has a live range.
func (f *Func) Variable(r Reg) bool { return r.Virtual() && !f.Value(r).Constant }

// Type gives the type of any register.
func (f *Func) Type(r Reg) cminor.Type {
	switch {
	case r.Virtual():
		return f.Value(r).Type
	case r >= FirstFloat:
		return cminor.Float
	}
	return cminor.Word
}

// Operands returns a copy of regs, cut from a shared array.
func (f *Func) Operands(regs ...Reg) []Reg {
	if len(regs) == 0 {
		return nil
	}
	if len(f.operands) < len(regs) {
		f.operands = make([]Reg, len(regs)+128)
	}
	list := f.operands[:len(regs):len(regs)]
	f.operands = f.operands[len(regs):]
	copy(list, regs)
	return list
}

// Convention holds what the common passes know of a target's registers. Its
// arrays are indexed by cminor.Type.
type Convention struct {
	WordBytes int
	// Allocatable lists first the registers to take when nothing suggests another.
	Allocatable [2][]Reg
	// Arguments carry arguments and results, and an exception in the first word.
	Arguments [2][]Reg
	// Scratch breaks cycles of copies. Any instruction but a Copy may destroy it.
	Scratch [2]Reg
	// LinkAtTop says that the return address is a frame's highest word, not its lowest.
	LinkAtTop bool
	// FrameHead, if not 0, is how much of a frame's foot is kept from other use, and FrameAlign divides its size.
	FrameHead, FrameAlign int64
	// LinkColumn is the number by which DWARF knows the return address.
	LinkColumn int64
	// TwoAddress says that a result is cheapest in the register of the first operand.
	TwoAddress bool
}

// SameOperation reports whether two instructions differ only in their registers and sites.
func (in *Instr) SameOperation(other *Instr) bool {
	return in.Op == other.Op && in.Cond == other.Cond && in.Scale == other.Scale && in.InFrame == other.InFrame &&
		in.Literal == other.Literal && in.Imm == other.Imm && in.Sym == other.Sym
}

// Passes reports whether an operation's operands lie in the argument registers.
func (op Op) Passes() bool {
	switch op {
	case Enter, Call, Catch, Return, TailCall, Raise:
		return true
	}
	return false
}

// Places appends to places the argument register of each value.
func (c *Convention) Places(places []Reg, f *Func, values []Reg) []Reg {
	var count [2]int
	for _, v := range values {
		t := f.Type(v)
		places = append(places, c.Arguments[t][count[t]])
		count[t]++
	}
	return places
}
