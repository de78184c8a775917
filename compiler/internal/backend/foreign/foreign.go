// Package foreign turns the calls of prim.CCall in a Cminor unit into calls of C.
//
//	r = ml_c_call("abs(n)n noalloc", x)   ⇒   t = #C.abs(x >>s 1); r = t << 1 | 1
//
// It puts each argument where the target's ABI wants it, as far as Cminor can say that. The
// rest is for a stub, which the target writes: to save what the collector needs, to align the
// stack, and to put on it the arguments that found no register. docs/c.md has the whole picture.
package foreign

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// ABI says how C takes its arguments.
type ABI struct {
	layout.Machine
	// Words and Floats count the argument registers. With no Floats, a float is passed as an int64 is.
	Words, Floats int
	// Direct is set if ML's convention is C's, for a function that needs no more than these registers and does not allocate.
	Direct bool
}

// Stub is a routine that calls a function of C with the arguments that it gets in registers.
type Stub struct {
	// Name is the stub's symbol, and Callee the function's.
	Name, Callee string
	// Allocates is set if the function may use the runtime.
	Allocates bool
	// StackBytes is how much of the datum StackSymbol to pass on the stack.
	StackBytes int
}

// StackSymbol names where a unit's code leaves the arguments for a stub to put on the stack.
var StackSymbol = naming.CStub("stack", 0)

var primitiveSymbol = layout.PrimitiveSymbol(prim.CCall.String())

type rewriter struct {
	ABI
	unit *cminor.Unit
	// texts holds the unit's strings, once a call needs one.
	texts     map[string]string
	stubs     []Stub
	source, f *cminor.Func
	code      []cminor.Stmt
	err       error
}

// Run returns the unit as it is if that calls no C. It fails if a call is not as lowering makes them.
func Run(unit *cminor.Unit, abi ABI) (*cminor.Unit, []Stub, error) {
	r, out := &rewriter{ABI: abi, unit: unit}, *unit
	out.Funcs = slices.Clone(unit.Funcs)
	for i, f := range unit.Funcs {
		if callsC(f.Body) {
			copied := *f
			copied.Vars, copied.Places = slices.Clone(f.Vars), maps.Clone(f.Places)
			r.source, r.f, out.Funcs[i] = f, &copied, &copied
			copied.Body = r.list(f.Body)
		}
	}
	most := 0
	for _, stub := range r.stubs {
		most = max(most, stub.StackBytes)
	}
	if most > 0 {
		zeros := []cminor.Item{{Kind: cminor.ZeroItem, Int: int64(most)}}
		out.Data = append(slices.Clip(unit.Data), &cminor.Data{Name: StackSymbol, Section: cminor.Mutable, Items: zeros})
	}
	return &out, r.stubs, r.err
}

func callsC(body []cminor.Stmt) bool {
	return slices.ContainsFunc(body, func(stmt cminor.Stmt) bool {
		switch s := stmt.(type) {
		case *cminor.Call:
			return s.Target.Sym == primitiveSymbol
		case *cminor.TailCall:
			return s.Target.Sym == primitiveSymbol
		case *cminor.If:
			return callsC(s.Then) || callsC(s.Else)
		case *cminor.Try:
			return callsC(s.Body) || callsC(s.Handler)
		case *cminor.Block:
			return callsC(s.Body)
		case *cminor.Loop:
			return callsC(s.Body)
		default:
			return false
		}
	})
}

func (r *rewriter) list(body []cminor.Stmt) []cminor.Stmt {
	outer := r.code
	r.code = nil
	for _, stmt := range body {
		start := len(r.code)
		r.statement(stmt)
		if place, ok := r.source.Places[stmt]; ok {
			for _, made := range r.code[start:] {
				r.f.Places[made] = place
			}
		}
	}
	body, r.code = r.code, outer
	return body
}

func (r *rewriter) emit(s cminor.Stmt) { r.code = append(r.code, s) }

func (r *rewriter) statement(stmt cminor.Stmt) {
	switch s := stmt.(type) {
	case *cminor.Call:
		if s.Target.Sym == primitiveSymbol {
			results := r.call(s.Args, s.Roots)
			for i, v := range s.Results[:min(len(s.Results), len(results))] {
				r.emit(&cminor.Assign{Var: v, Value: results[i]})
			}
			return
		}
	case *cminor.TailCall:
		if s.Target.Sym == primitiveSymbol {
			results := r.call(s.Args, nil)
			stmt = &cminor.Return{Values: results[:min(len(results), len(r.f.Results))]}
		}
	case *cminor.If:
		stmt = &cminor.If{Condition: s.Condition, Then: r.list(s.Then), Else: r.list(s.Else), Unlikely: s.Unlikely}
	case *cminor.Try:
		stmt = &cminor.Try{Body: r.list(s.Body), Var: s.Var, Handler: r.list(s.Handler)}
	case *cminor.Block:
		stmt = &cminor.Block{Label: s.Label, Body: r.list(s.Body)}
	case *cminor.Loop:
		stmt = &cminor.Loop{Label: s.Label, Body: r.list(s.Body)}
	}
	r.emit(stmt)
}

// description reads the string whose address comes first among some arguments.
func (r *rewriter) description(args []*cminor.Expr) (cfunc.Func, bool) {
	if r.texts == nil {
		r.texts = map[string]string{}
		for _, d := range r.unit.Data {
			if len(d.Items) == 1 && d.Items[0].Kind == cminor.BytesItem && d.Items[0].Text != "" {
				padded := d.Items[0].Text
				r.texts[d.Name] = strings.TrimRight(padded[:len(padded)-1], "\x00")
			}
		}
	}
	if len(args) == 0 {
		return cfunc.Func{}, false
	}
	return cfunc.Parse(r.texts[args[0].Sym])
}

// call emits a call, and gives its results.
func (r *rewriter) call(args []*cminor.Expr, roots []cminor.Var) []*cminor.Expr {
	callee, ok := r.description(args)
	raw, p := 0, placement{rewriter: r}
	if callee.Raw {
		raw = callee.RawKinds()
	}
	for i, passing := range callee.Params {
		count := 1
		if prim.CCall.OperandKind(raw, i) == prim.Int64 {
			count = r.int64Words()
		}
		if ok = len(args) > count; !ok {
			break
		}
		p.add(passing, r.argument(passing, args[1:1+count], prim.CCall.OperandKind(raw, i).Raw()))
		args = args[count:]
	}
	if !ok || len(args) != 1 {
		r.err = fmt.Errorf("a call of C in %s does not agree with its description", r.f.Name)
		return nil
	}
	call := &cminor.Call{Target: symbol(r.target(callee, p.stack)), Args: p.registers, Roots: roots, Results: r.resultVars(callee.Result)}
	r.emit(call)
	return r.result(callee.Result, call.Results, callee.Raw, roots)
}

// target gives the symbol to call.
func (r *rewriter) target(callee cfunc.Func, stackBytes int) string {
	wanted := Stub{Callee: naming.CFunction(callee.Name), Allocates: !callee.NoAlloc, StackBytes: stackBytes}
	if r.Direct && callee.NoAlloc && stackBytes == 0 {
		return wanted.Callee
	}
	for _, stub := range r.stubs {
		if wanted.Name = stub.Name; stub == wanted {
			return stub.Name
		}
	}
	wanted.Name = naming.CStub(callee.Name, len(r.stubs)+1)
	r.stubs = append(r.stubs, wanted)
	return wanted.Name
}
