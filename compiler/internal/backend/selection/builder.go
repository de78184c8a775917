// Package selection turns a Cminor function into the machine IR. It lays out
// control, calls and conditions itself, and asks a target's Rules for the
// operations.
//
//	if x < 10 { return x + 1 }   ⇒   branch lt x, 10 → b1, b2;   b1: t = addi x, 1; return t
package selection

import (
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
)

// Rules choose a target's instructions.
type Rules interface {
	Convention() *mach.Convention
	// Operation computes any expression but a variable or a constant. It may
	// return a pinned register.
	Operation(b *Builder, e *cminor.Expr) mach.Reg
	Store(b *Builder, chunk cminor.Chunk, address, value *cminor.Expr)
	SetShared(b *Builder, r cminor.Register, value *cminor.Expr)
	// Immediate reports whether a Branch on cond can hold n as its Imm.
	Immediate(cond mach.Cond, n int64) bool
}

// Builder appends instructions to a function.
type Builder struct {
	rules  Rules
	source *cminor.Func
	f      *mach.Func
	// block is where code goes, or nil where control cannot be.
	block *mach.Block
	// start is where a function that calls itself in tail position goes.
	start  *mach.Block
	facts  *survey
	labels map[cminor.Label]*label
	tries  []*try
	// same gives, for some variables, the variable or constant that stands for them.
	same      []*cminor.Expr
	constants map[mach.Value]mach.Reg
	// at is the Place of the instructions being added.
	at int32
}

// Run selects the instructions of a function. The result is in reverse postorder.
func Run(source *cminor.Func, rules Rules) *mach.Func {
	source = withoutEqualityCalls(source)
	facts := surveyOf(source)
	f := &mach.Func{Name: source.Name, StackBytes: source.StackBytes, KeepsFrame: facts.usesFrame}
	f.Values = make([]mach.Value, len(source.Vars), len(source.Vars)+facts.statements+8)
	for i, v := range source.Vars {
		f.Values[i].Type = v.Type
	}
	b := &Builder{
		rules: rules, source: source, f: f, facts: facts,
		labels:    map[cminor.Label]*label{},
		same:      make([]*cminor.Expr, len(source.Vars)),
		constants: map[mach.Value]mach.Reg{},
	}
	b.block = f.NewBlock(false)
	b.locateEntry(source.Body)
	b.enter()
	b.statements(source.Body)
	if b.block != nil {
		// Control never gets here, but the graph needs an end.
		b.end(mach.Instr{Op: mach.Return})
	}
	f.Reorder()
	return f
}

func regOf(v cminor.Var) mach.Reg { return mach.Reg(v) + mach.FirstVirtual }

// Expr returns an expression that stands for a virtual register.
func Expr(r mach.Reg) *cminor.Expr {
	return &cminor.Expr{Op: cminor.Local, Var: cminor.Var(r - mach.FirstVirtual)}
}

// Int returns a constant expression.
func Int(n int64) *cminor.Expr { return &cminor.Expr{Op: cminor.IntConst, Int: n} }

// Apply returns the expression that applies op.
func Apply(op cminor.Op, args ...*cminor.Expr) *cminor.Expr { return &cminor.Expr{Op: op, Args: args} }

// See looks through a variable that only names a constant or another variable,
// and gives arithmetic by a power of two as a shift or a mask.
func (b *Builder) See(e *cminor.Expr) *cminor.Expr {
	if e.Op >= cminor.Mul && e.Op <= cminor.ModUnsigned {
		return b.reduce(e)
	}
	return b.named(e)
}

func (b *Builder) named(e *cminor.Expr) *cminor.Expr {
	if e.Op == cminor.Local && int(e.Var) < len(b.same) && b.same[e.Var] != nil {
		return b.same[e.Var]
	}
	return e
}

// Constant returns the value of an integer constant, or else zero and false.
func (b *Builder) Constant(e *cminor.Expr) (int64, bool) {
	if e = b.named(e); e.Op != cminor.IntConst {
		return 0, false
	}
	return b.wrap(e.Int), true
}

// Operands returns the two arguments of a commutative operation, a constant last.
func (b *Builder) Operands(e *cminor.Expr) (x, y *cminor.Expr) {
	x, y = b.See(e.Args[0]), b.See(e.Args[1])
	if x.Op == cminor.IntConst || x.Op == cminor.Symbol && y.Op != cminor.IntConst {
		return y, x
	}
	return x, y
}

// Offset splits an expression into a part and a constant to add to it. Arithmetic wraps, so any regrouping is exact.
func (b *Builder) Offset(e *cminor.Expr) (*cminor.Expr, int64) {
	var offset int64
	for e = b.See(e); e.Op == cminor.Add || e.Op == cminor.Sub; {
		x, y := b.See(e.Args[0]), e.Args[1]
		if e.Op == cminor.Add {
			x, y = b.Operands(e)
		}
		n, ok := b.Constant(y)
		if !ok {
			break
		}
		if e.Op == cminor.Sub {
			n = -n
		}
		e, offset = x, offset+n
	}
	return e, b.wrap(offset)
}

func (b *Builder) wrap(n int64) int64 { return cminor.Wrap(n, b.rules.Convention().WordBytes) }

// Value computes an expression. The register may be a pinned one, and the caller must not change it.
func (b *Builder) Value(e *cminor.Expr) mach.Reg {
	switch e = b.See(e); e.Op {
	case cminor.Local:
		return regOf(e.Var)
	case cminor.IntConst, cminor.Symbol:
		return b.constant(mach.Value{Imm: b.wrap(e.Int), Sym: e.Sym})
	case cminor.FloatConst:
		return b.constant(mach.Value{Type: cminor.Float, Imm: e.Int, Sym: naming.Float(e.Int)})
	}
	return b.rules.Operation(b, e)
}

func (b *Builder) constant(v mach.Value) mach.Reg {
	v.Constant = true
	r, ok := b.constants[v]
	if !ok {
		r = b.f.NewReg(v)
		b.constants[v] = r
	}
	return r
}

// virtual computes an expression into a register that is not pinned.
func (b *Builder) virtual(e *cminor.Expr) mach.Reg {
	r := b.Value(e)
	if r.Virtual() {
		return r
	}
	return b.Define(cminor.Word, mach.Instr{Op: mach.Copy}, r)
}

// Once computes an expression, and returns one that can be used again for nothing.
func (b *Builder) Once(e *cminor.Expr) *cminor.Expr { return Expr(b.virtual(e)) }

func (b *Builder) add(in mach.Instr) {
	in.Place = b.at
	b.block.Instrs = append(b.block.Instrs, in)
}

// Define appends an instruction that computes a new register from uses.
func (b *Builder) Define(t cminor.Type, in mach.Instr, uses ...mach.Reg) mach.Reg {
	r := b.f.NewReg(mach.Value{Type: t})
	in.Defs, in.Uses = b.f.Operands(r), b.f.Operands(uses...)
	b.add(in)
	return r
}

// Load returns an instruction for the Load e, with the effect that its promise leaves it.
func Load(op mach.Op, e *cminor.Expr) mach.Instr {
	if e.Promise == cminor.NoPromise {
		return mach.Instr{Op: op, Effect: mach.Reads}
	}
	return mach.Instr{Op: op, Faults: true, Scalar: e.Promise == cminor.SteadyScalar}
}

// Direct computes the arguments of e, and applies an operation to them.
func (b *Builder) Direct(e *cminor.Expr, op mach.Op) mach.Reg {
	uses := make([]mach.Reg, 0, 2)
	for _, arg := range e.Args {
		uses = append(uses, b.Value(arg))
	}
	return b.Define(b.source.TypeOf(e), mach.Instr{Op: op, Faults: e.Op >= cminor.Div && e.Op <= cminor.ModUnsigned}, uses...)
}

// Do appends an instruction that has an effect.
func (b *Builder) Do(in mach.Instr, uses ...mach.Reg) {
	in.Effect, in.Uses = mach.Writes, b.f.Operands(uses...)
	b.add(in)
}

// Set computes an expression into a given register, virtual or pinned. If the last
// instruction made the value, nothing else has read it, and that instruction may write dst itself.
func (b *Builder) Set(dst mach.Reg, e *cminor.Expr) {
	before := len(b.block.Instrs)
	src := b.Value(e)
	if code := b.block.Instrs[before:]; len(code) > 0 && code[len(code)-1].Defs[0] == src {
		code[len(code)-1].Defs[0] = dst
		return
	}
	b.move(dst, src)
}

func (b *Builder) move(dst, src mach.Reg) {
	in := mach.Instr{Op: mach.Move, Defs: b.f.Operands(dst)}
	switch {
	case dst == src:
		return
	case src.Virtual() && b.f.Value(src).Constant:
		in.Op, in.Imm, in.Sym = mach.Const, b.f.Value(src).Imm, b.f.Value(src).Sym
	case !src.Virtual() || !dst.Virtual():
		in.Op, in.Uses = mach.Copy, b.f.Operands(src)
	default:
		in.Uses = b.f.Operands(src)
	}
	b.add(in)
}

// newBlock returns a block that is cold until a hot one leads to it.
func (b *Builder) newBlock() *mach.Block { return b.f.NewBlock(true) }

// end closes the current block.
func (b *Builder) end(in mach.Instr, succs ...*mach.Block) {
	in.Place = b.at
	b.block.End, b.block.Succs = in, succs
	for _, s := range succs {
		s.Cold = s.Cold && b.block.Cold
	}
	b.block = nil
}

func (b *Builder) jump(target *mach.Block) { b.end(mach.Instr{Op: mach.Jump}, target) }

// join is a place that control may or may not reach.
type join struct{ block *mach.Block }

// place returns the join's block, for an edge to it.
func (b *Builder) place(j *join) *mach.Block {
	if j.block == nil {
		j.block = b.newBlock()
	}
	return j.block
}

// leave sends control, if it is anywhere, to a join.
func (b *Builder) leave(j *join) {
	if b.block != nil {
		b.jump(b.place(j))
	}
}

// resume goes on at a join, with whatever falls into it.
func (b *Builder) resume(j *join) {
	if j.block != nil {
		b.leave(j)
		b.block = j.block
	}
}
