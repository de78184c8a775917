package ppc32

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// updateWindow bounds the distance between an access and the step of its base.
const updateWindow = 8

// useUpdateForms merges "addi r,r,n" into a nearby access of the address that r gets.
// Nothing between the two may mention r or call, and the access may not load or store r itself.
func useUpdateForms(b *mach.Block) {
	kept := 0
	for i, in := range b.Instrs {
		if in.Op == addi && plain(&in) && len(in.Uses) == 1 && in.Uses[0] == in.Defs[0] {
			r := in.Defs[0]
			if update(firstMention(b.Instrs[:kept], r, true), r, in.Imm, in.Imm) ||
				update(firstMention(b.Instrs[i+1:], r, false), r, 0, in.Imm) {
				continue
			}
		}
		b.Instrs[kept] = in
		kept++
	}
	b.Instrs = b.Instrs[:kept]
}

func plain(in *mach.Instr) bool { return in.Sym == "" && !in.InFrame && signed16(in.Imm) }

// firstMention returns the first instruction, from either end of code, that has r for an operand.
func firstMention(code []mach.Instr, r mach.Reg, backwards bool) *mach.Instr {
	for i := range min(len(code), updateWindow) {
		if backwards {
			i = len(code) - 1 - i
		}
		if in := &code[i]; in.Op.Passes() || slices.Contains(in.Defs, r) || slices.Contains(in.Uses, r) {
			return in
		}
	}
	return nil
}

// update turns an access at base plus offset into one that first adds step to base.
func update(in *mach.Instr, base mach.Reg, offset, step int64) bool {
	if in == nil || in.Op < lwz || in.Op > stfd || !plain(in) || in.Imm != offset {
		return false
	}
	operands := slices.Concat(in.Defs, in.Uses)
	if len(operands) != 2 || operands[0] == base || operands[1] != base {
		return false
	}
	in.Op, in.Imm = in.Op-lwz+lwzu, step
	in.Defs = append(slices.Clone(in.Defs), base)
	return true
}
