package improve

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// Bounds on the instructions that are copied to before a loop, and on those that are looked at.
const (
	hoistLimit  = 10
	leadingSpan = 48
)

// hoistInvariants computes before each call-free loop what its first turn is sure to
// compute from the values that it starts with. Sharing subexpressions then uses those
// copies that stay valid all through the loop, and the others die.
func hoistInvariants(f *mach.Func) {
	changed := false
	for _, loop := range f.FindLoops().All {
		if loop.Calls || loop.Header.Cold {
			continue
		}
		if code := leadingCode(f, loop.Header); len(code) > 0 {
			before := f.NewBlock(false)
			before.Instrs = code
			before.JumpTo(loop.Header)
			redirectEntries(loop.Header, before)
			changed = true
		}
	}
	if changed {
		f.Reorder()
	}
}

// redirectEntries sends to another block the edges that enter a loop.
func redirectEntries(header, to *mach.Block) {
	for _, p := range header.Preds {
		for i, s := range p.Succs {
			if s == header && p.ID < header.ID {
				p.Succs[i] = to
			}
		}
	}
}

// hoister copies the start of a loop.
type hoister struct {
	f    *mach.Func
	code []mach.Instr
	// copies gives, for each register defined so far, the one that has its value before the loop, or NoReg.
	copies map[mach.Reg]mach.Reg
}

// leadingCode follows a loop from its header for as long as the only other ways
// out are failed checks of a bound or of the heap's limit. No such check tells what
// kind of block a value is, so a steady load may come before it.
func leadingCode(f *mach.Func, header *mach.Block) []mach.Instr {
	h := hoister{f: f, copies: map[mach.Reg]mach.Reg{}}
	for b, span := header, 0; span < leadingSpan; span++ {
		for i := range b.Instrs {
			if span++; b.Instrs[i].Op.Passes() || len(h.code) == hoistLimit {
				return h.code
			}
			h.copy(b.Instrs[i], b == header)
		}
		if b = checkedSuccessor(b); b == nil || b.Header() {
			break
		}
	}
	return h.code
}

func checkedSuccessor(b *mach.Block) *mach.Block {
	switch {
	case b.End.Op == mach.Jump:
		return b.Succs[0]
	case b.End.Op != mach.Branch || !b.End.Cond.Unsigned() || len(b.End.Uses) != 2 || b.Succs[0].Cold == b.Succs[1].Cold:
		return nil
	}
	return taken(b, b.Succs[1].Cold)
}

// copy adds an instruction to the code before the loop, if it can come there. first is set until a branch is passed.
func (h *hoister) copy(in mach.Instr, first bool) {
	defs := in.Defs
	in.Uses = h.f.Operands(in.Uses...)
	for i, r := range in.Uses {
		if earlier, defined := h.copies[r]; defined {
			in.Uses[i] = earlier
		}
	}
	safe := in.Effect == mach.Pure || in.Effect == mach.Reads && (first || len(in.Uses) == 0)
	result := mach.NoReg
	switch {
	case !safe || in.Op == mach.Const || !defs[0].Virtual() || slices.ContainsFunc(in.Uses, func(r mach.Reg) bool { return !r.Virtual() }):
	case in.Op == mach.Move:
		result = in.Uses[0]
	default:
		result = h.f.NewReg(mach.Value{Type: h.f.Type(defs[0])})
		in.Defs, in.Place = h.f.Operands(result), 0
		h.code = append(h.code, in)
	}
	for _, r := range defs {
		h.copies[r] = result
	}
}
