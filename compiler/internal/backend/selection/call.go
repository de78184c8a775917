package selection

import (
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// passing decides, value by value, between a register and the static area.
type passing struct {
	convention *mach.Convention
	count      [2]int
	overflow   int64
}

// next returns the address of the next value, or nil if it travels in a register.
func (p *passing) next(t cminor.Type) *cminor.Expr {
	if p.count[t] < len(p.convention.Arguments[t]) {
		p.count[t]++
		return nil
	}
	p.overflow++
	return &cminor.Expr{Op: cminor.Symbol, Sym: asm.ArgumentsSymbol, Int: (p.overflow - 1) * asm.ArgumentBytes}
}

func chunkOf(t cminor.Type) cminor.Chunk {
	if t == cminor.Float {
		return cminor.Float64
	}
	return cminor.WordChunk
}

// pass computes arguments or results, and returns those that travel in registers.
func (b *Builder) pass(values []*cminor.Expr) []mach.Reg {
	p := passing{convention: b.rules.Convention()}
	regs := make([]mach.Reg, 0, len(values))
	for _, e := range values {
		r := b.virtual(e)
		t := b.f.Type(r)
		if address := p.next(t); address == nil {
			regs = append(regs, r)
		} else {
			b.rules.Store(b, chunkOf(t), address, e)
		}
	}
	return regs
}

// receive makes the instruction in define new registers, and then moves them to
// vars. Thus a handler sees the old values of vars if a call raises.
func (b *Builder) receive(in mach.Instr, uses []mach.Reg, vars []cminor.Var) {
	p := passing{convention: b.rules.Convention()}
	sources := make([]cminor.Expr, len(vars))
	for i, v := range vars {
		t := b.source.Vars[v].Type
		if address := p.next(t); address != nil {
			sources[i] = cminor.Expr{Op: cminor.Load, Chunk: chunkOf(t), Args: []*cminor.Expr{address}}
			continue
		}
		r := regOf(v)
		if len(b.tries) > 0 {
			r = b.f.NewReg(mach.Value{Type: t})
		}
		in.Defs = append(in.Defs, r)
		sources[i] = *Expr(r)
	}
	b.Do(in, uses...)
	if len(b.tries) > 0 {
		next := b.newBlock()
		b.end(mach.Instr{Op: mach.Fork}, next, b.place(&b.tries[len(b.tries)-1].landing))
		b.block = next
	}
	for i, v := range vars {
		b.Set(regOf(v), &sources[i])
	}
}

func (b *Builder) enter() {
	params := make([]cminor.Var, b.source.Params)
	for i := range params {
		params[i] = cminor.Var(i)
	}
	b.receive(mach.Instr{Op: mach.Enter}, nil, params)
	b.start = b.newBlock()
	b.jump(b.start)
	b.block = b.start
}

// aim returns the symbol of a direct call, or prepares an indirect one.
func (b *Builder) aim(target *cminor.Expr) string {
	if target = b.See(target); target.Op == cminor.Symbol && target.Int == 0 && target.Sym != "" {
		return target.Sym
	}
	b.Do(mach.Instr{Op: mach.Aim}, b.Value(target))
	return ""
}

func (b *Builder) call(s *cminor.Call) {
	args := b.pass(s.Args)
	site := &mach.Site{Roots: make([]mach.Reg, 0, len(s.Roots))}
	for _, v := range s.Roots {
		if same := b.same[v]; same == nil {
			site.Roots = append(site.Roots, regOf(v))
		} else if same.Op == cminor.Local {
			site.Roots = append(site.Roots, regOf(same.Var))
		}
	}
	b.receive(mach.Instr{Op: mach.Call, Sym: b.aim(s.Target), Site: site}, args, s.Results)
}

// tailCall makes a jump of a function's call of itself. The parameters are set in
// order, so an argument that is an earlier parameter is saved first.
func (b *Builder) tailCall(s *cminor.TailCall) {
	target := b.See(s.Target)
	if target.Op != cminor.Symbol || target.Sym != b.source.Name || target.Int != 0 || len(s.Args) != b.source.Params {
		args := b.pass(s.Args)
		b.end(mach.Instr{Op: mach.TailCall, Sym: b.aim(target), Uses: args})
		return
	}
	values := make([]mach.Reg, len(s.Args))
	for i, arg := range s.Args {
		values[i] = b.virtual(arg)
		if r := values[i]; r < regOf(cminor.Var(i)) && b.f.Variable(r) && values[r-regOf(0)] != r {
			// That parameter will have changed by the time it is read.
			values[i] = b.Define(b.f.Type(r), mach.Instr{Op: mach.Move}, r)
		}
	}
	for i, r := range values {
		b.move(regOf(cminor.Var(i)), r)
	}
	b.jump(b.start)
}
