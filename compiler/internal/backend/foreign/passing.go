package foreign

import (
	"slices"

	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/cminor"
)

// The functions of runtime/c/blocks.cm that box a result.
var boxers = map[cfunc.Passing]string{cfunc.Float: "c_box_float", cfunc.Int32: "c_box_int32", cfunc.Int64: "c_box_int64"}

const doubleBytes = 8

func symbol(name string) *cminor.Expr { return &cminor.Expr{Op: cminor.Symbol, Sym: name} }
func constant(n int) *cminor.Expr     { return &cminor.Expr{Op: cminor.IntConst, Int: int64(n)} }

func apply(op cminor.Op, e *cminor.Expr, n int) *cminor.Expr {
	return &cminor.Expr{Op: op, Args: []*cminor.Expr{e, constant(n)}}
}

func load(chunk cminor.Chunk, address *cminor.Expr) *cminor.Expr {
	return &cminor.Expr{Op: cminor.Load, Chunk: chunk, Args: []*cminor.Expr{address}}
}

func (abi ABI) int64Words() int { return doubleBytes / abi.WordBytes }

// inMemoryOrder lists by address the words of an int64, which come with the high one first; or the other way round.
func (abi ABI) inMemoryOrder(words []*cminor.Expr) []*cminor.Expr {
	if words = slices.Clone(words); !abi.BigEndian {
		slices.Reverse(words)
	}
	return words
}

// argument gives what C takes for an operand.
func (r *rewriter) argument(passing cfunc.Passing, operand []*cminor.Expr, raw bool) []*cminor.Expr {
	switch box := operand[0]; {
	case raw || passing == cfunc.Value:
		return operand
	case passing == cfunc.Untagged:
		return []*cminor.Expr{apply(cminor.ShiftRightSigned, box, 1)}
	case passing == cfunc.Float:
		return []*cminor.Expr{load(cminor.Float64, box)}
	case passing == cfunc.Int32:
		return []*cminor.Expr{load(cminor.Int32, apply(cminor.Add, box, r.WordBytes))}
	default:
		var words []*cminor.Expr
		for i := range r.int64Words() {
			words = append(words, load(cminor.WordChunk, apply(cminor.Add, box, (1+i)*r.WordBytes)))
		}
		return r.inMemoryOrder(words)
	}
}

// placement deals the arguments of one call to the registers and the stack.
type placement struct {
	*rewriter
	registers            []*cminor.Expr
	words, floats, stack int
}

// add places an argument. One of two words starts at an even register, and if it finds none, leaves none for those after it.
func (p *placement) add(passing cfunc.Passing, parts []*cminor.Expr) {
	words := 1
	if passing == cfunc.Float || passing == cfunc.Int64 {
		words = p.int64Words()
	}
	if passing == cfunc.Float && p.Floats > 0 {
		if p.floats++; p.floats <= p.Floats {
			p.registers = append(p.registers, parts...)
			return
		}
	} else {
		skipped := p.words % words
		if p.words += skipped + words; p.words <= p.Words {
			p.registers = slices.Concat(p.registers, slices.Repeat([]*cminor.Expr{constant(0)}, skipped), parts)
			return
		}
	}
	p.stack += p.stack % (words * p.WordBytes)
	for i, part := range p.inMemoryOrder(parts) {
		store := &cminor.Store{Address: &cminor.Expr{Op: cminor.Symbol, Sym: StackSymbol, Int: int64(p.stack + i*p.WordBytes)}, Value: part}
		if passing == cfunc.Float {
			store.Chunk = cminor.Float64
		}
		p.emit(store)
	}
	p.stack += words * p.WordBytes
}

func (r *rewriter) newVar(t cminor.Type) cminor.Var {
	r.f.Vars = append(r.f.Vars, cminor.Variable{Type: t})
	return cminor.Var(len(r.f.Vars) - 1)
}

func (r *rewriter) resultVars(passing cfunc.Passing) []cminor.Var {
	switch {
	case passing == cfunc.Float:
		return []cminor.Var{r.newVar(cminor.Float)}
	case passing == cfunc.Int64 && r.int64Words() == 2:
		return []cminor.Var{r.newVar(cminor.Word), r.newVar(cminor.Word)}
	default:
		return []cminor.Var{r.newVar(cminor.Word)}
	}
}

// result gives what ML takes for the variables that C has set.
func (r *rewriter) result(passing cfunc.Passing, vars []cminor.Var, raw bool, roots []cminor.Var) (words []*cminor.Expr) {
	for _, v := range vars {
		words = append(words, &cminor.Expr{Op: cminor.Local, Var: v})
	}
	if spare := r.WordBits() - 32; passing == cfunc.Int32 && spare > 0 {
		words[0] = apply(cminor.ShiftRightSigned, apply(cminor.ShiftLeft, words[0], spare), spare)
	} else if passing == cfunc.Untagged {
		words[0] = apply(cminor.Add, apply(cminor.ShiftLeft, words[0], 1), 1)
	}
	if raw || !passing.Kind().Raw() {
		return words
	}
	box := r.newVar(cminor.Word)
	r.emit(&cminor.Call{Results: []cminor.Var{box}, Target: symbol(boxers[passing]), Args: words, Roots: roots})
	return []*cminor.Expr{{Op: cminor.Local, Var: box}}
}
