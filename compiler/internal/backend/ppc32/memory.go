package ppc32

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// address computes the registers of an address, appends them to uses, and puts the rest of it in in.
func (s selector) address(e *cminor.Expr, in *mach.Instr, uses []mach.Reg) []mach.Reg {
	base, offset := s.Offset(e)
	in.Imm = offset
	switch base.Op {
	case cminor.Symbol:
		in.Sym, in.Imm = base.Sym, base.Int+offset
		return uses
	case cminor.StackData:
		in.InFrame, in.Imm = true, base.Int+offset
		return append(uses, stackPointer)
	case cminor.Add:
		x, y := s.Operands(base)
		x, left := s.Offset(x)
		y, right := s.Offset(y)
		in.Imm += left + right
		if y.Op == cminor.Symbol {
			in.Sym, in.Imm = y.Sym, in.Imm+y.Int
			return append(uses, s.Value(x))
		}
		if in.Imm == 0 {
			return append(uses, s.Value(x), s.Value(y))
		}
		return append(uses, s.binary(add, x, y))
	}
	return append(uses, s.Value(base))
}

func (s selector) load(e *cminor.Expr) mach.Reg {
	ops := [...]mach.Op{cminor.WordChunk: lwz, cminor.Uint8: lbz, cminor.Uint16: lhz, cminor.Int32: lwz, cminor.Float64: lfd}
	in := selection.Load(ops[e.Chunk], e)
	uses := s.address(e.Args[0], &in, make([]mach.Reg, 0, 2))
	if e.Chunk == cminor.Float64 {
		return s.Define(cminor.Float, in, uses...)
	}
	return s.Define(cminor.Word, in, uses...)
}

func (target) Store(b *selection.Builder, chunk cminor.Chunk, address, value *cminor.Expr) {
	ops := [...]mach.Op{cminor.WordChunk: stw, cminor.Uint8: stb, cminor.Uint16: sth, cminor.Int32: stw, cminor.Float64: stfd}
	in := mach.Instr{Op: ops[chunk]}
	uses := selector{b}.address(address, &in, append(make([]mach.Reg, 0, 3), stored(b, value)))
	b.Do(in, uses...)
}

// stored computes a value to store, unless a register always holds it.
func stored(b *selection.Builder, value *cminor.Expr) mach.Reg {
	if n, ok := b.Constant(value); ok {
		if i := slices.Index(pinnedConstants[:], n); i >= 0 {
			return firstConstant + mach.Reg(i)
		}
	}
	return b.Value(value)
}

func (target) SetShared(b *selection.Builder, r cminor.Register, value *cminor.Expr) {
	b.Set(shared(r), value)
}
