package amd64

import (
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// sum is an address as an instruction can hold it: a symbol or the stack block, an offset and two terms.
type sum struct {
	symbol  string
	inFrame bool
	offset  int64
	terms   []*cminor.Expr
}

// gather adds e to a. It takes apart at most splits additions, and returns how many more it may.
func (s selector) gather(a *sum, e *cminor.Expr, splits int) int {
	e, offset := s.Offset(e)
	a.offset += offset
	switch {
	case e.Op == cminor.IntConst:
		a.offset += e.Int
	case e.Op == cminor.Symbol && a.symbol == "" && !a.inFrame:
		a.symbol, a.offset = e.Sym, a.offset+e.Int
	case e.Op == cminor.StackData && a.symbol == "" && !a.inFrame:
		a.inFrame, a.offset = true, a.offset+e.Int
	case e.Op == cminor.Add && splits > 0:
		return s.gather(a, e.Args[1], s.gather(a, e.Args[0], splits-1))
	default:
		a.terms = append(a.terms, e)
	}
	return splits
}

// scaled splits a term into an index and what an address can multiply it by.
func (s selector) scaled(e *cminor.Expr) (*cminor.Expr, uint8) {
	if e.Op == cminor.ShiftLeft {
		if n, _ := s.Constant(e.Args[1]); n >= 1 && n <= 3 {
			return e.Args[0], 1 << n
		}
	}
	return e, 1
}

// address computes the registers of an address, appends them to uses, and puts the rest of it in in.
// An offset goes in the instruction only if it fits 32 bits, together with any symbol or frame offset.
func (s selector) address(e *cminor.Expr, in *mach.Instr, uses []mach.Reg) []mach.Reg {
	a := sum{terms: make([]*cminor.Expr, 0, 2)}
	s.gather(&a, e, 1)
	if !nearSymbol(a.offset) && (a.symbol != "" || a.inFrame || !signed32(a.offset)) || a.symbol == "" && !a.inFrame && len(a.terms) == 0 {
		base, offset := s.Offset(e)
		if offset == 0 && base.Op == cminor.Add {
			return append(uses, s.binary(add, base.Args[0], base.Args[1]))
		}
		if offset == 0 && base.Op == cminor.StackData {
			base, offset = &cminor.Expr{Op: cminor.StackData}, base.Int
		}
		in.Scale = 1
		return append(uses, s.Value(base), s.Value(selection.Int(offset)))
	}
	in.Sym, in.Imm, in.InFrame = a.symbol, a.offset, a.inFrame
	if a.inFrame {
		uses = append(uses, stackPointer)
	}
	if len(a.terms) == 0 {
		return uses
	}
	last := len(a.terms) - 1
	if _, scale := s.scaled(a.terms[0]); scale > 1 {
		a.terms[0], a.terms[last] = a.terms[last], a.terms[0]
	}
	if last > 0 {
		uses = append(uses, s.Value(a.terms[0]))
	}
	index, scale := s.scaled(a.terms[last])
	r := s.Value(index)
	switch {
	case last > 0 || a.inFrame || scale > 2:
		in.Scale = scale
	case scale == 2:
		in.Scale, uses = 1, append(uses, r)
	}
	return append(uses, r)
}

func (s selector) load(e *cminor.Expr) mach.Reg {
	in := selection.Load(loadWord+mach.Op(e.Chunk), e)
	uses := s.address(e.Args[0], &in, make([]mach.Reg, 0, 2))
	if e.Chunk == cminor.Float64 {
		return s.Define(cminor.Float, in, uses...)
	}
	return s.Define(cminor.Word, in, uses...)
}

func (target) Store(b *selection.Builder, chunk cminor.Chunk, address, value *cminor.Expr) {
	in := mach.Instr{Op: storeWord + mach.Op(chunk)}
	uses := selector{b}.address(address, &in, make([]mach.Reg, 1, 3))
	switch value = b.See(value); {
	case chunk == cminor.WordChunk && value.Op == cminor.IntConst && signed32(value.Int):
		in.Op, in.Literal, uses = storeLiteral, int32(value.Int), uses[1:]
	case chunk == cminor.WordChunk && value.Op == cminor.Symbol && nearSymbol(value.Int) && in.Sym == "":
		in.Op, in.Sym, in.Literal, uses = storeSymbol, value.Sym, int32(value.Int), uses[1:]
	default:
		uses[0] = b.Value(value)
	}
	b.Do(in, uses...)
}

func (t target) SetShared(b *selection.Builder, r cminor.Register, value *cminor.Expr) {
	if r == cminor.HeapPointer {
		b.Set(heapPointer, value)
	} else {
		t.Store(b, cminor.WordChunk, sharedWord(r), value)
	}
}
