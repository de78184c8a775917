package backend_test

import (
	"encoding/binary"
	"math"

	"rules_ml/compiler/internal/ir/cminor"
)

// reference walks Cminor trees for a 64-bit little-endian machine, which package
// cminorvm does not model. A float is held as its bits. It has no system calls.
type reference struct {
	memory    []byte
	addresses map[string]int64
	funcs     map[int64]*cminor.Func
	shared    [cminor.RegisterCount]int64
}

type activation struct {
	vars  []int64
	stack int64
}

// outcome tells how a statement ended: by the Exit, Return or Raise, or normally if that is nil.
type outcome struct {
	by     cminor.Stmt
	values []int64
}

// referenceChecksum returns the bytes of what the function "checksum" returns.
func referenceChecksum(unit *cminor.Unit) []byte {
	r := &reference{addresses: map[string]int64{}, funcs: map[int64]*cminor.Func{}}
	for i, f := range unit.Funcs {
		r.addresses[f.Name], r.funcs[int64(-i)] = int64(-i), f
	}
	for _, d := range unit.Data {
		r.addresses[d.Name] = int64(len(r.memory))
		for _, item := range d.Items {
			switch item.Kind {
			case cminor.BytesItem:
				r.memory = append(r.memory, item.Text...)
			case cminor.ZeroItem:
				r.memory = append(r.memory, make([]byte, item.Int)...)
			default:
				r.memory = binary.LittleEndian.AppendUint64(r.memory, uint64(item.Int))
			}
		}
	}
	return binary.LittleEndian.AppendUint64(nil, uint64(r.call(r.addresses["checksum"], nil).values[0]))
}

func (r *reference) call(target int64, args []int64) outcome {
	f := r.funcs[target]
	a := &activation{vars: make([]int64, len(f.Vars)), stack: int64(len(r.memory))}
	copy(a.vars[:f.Params], args)
	r.memory = append(r.memory, make([]byte, f.StackBytes)...)
	defer func() { r.memory = r.memory[:a.stack] }()
	return r.run(a, f.Body)
}

func (r *reference) run(a *activation, body []cminor.Stmt) outcome {
	for _, s := range body {
		if o := r.step(a, s); o.by != nil {
			return o
		}
	}
	return outcome{}
}

func (o outcome) raised() bool {
	_, ok := o.by.(*cminor.Raise)
	return ok
}

func (o outcome) exits(l cminor.Label) bool {
	exit, ok := o.by.(*cminor.Exit)
	return ok && exit.Label == l
}

func (r *reference) step(a *activation, stmt cminor.Stmt) (o outcome) {
	switch s := stmt.(type) {
	case *cminor.Assign:
		a.vars[s.Var] = r.eval(a, s.Value)
	case *cminor.SetShared:
		r.shared[s.Register] = r.eval(a, s.Value)
	case *cminor.Store:
		copy(r.bytes(s.Chunk, r.eval(a, s.Address)), binary.LittleEndian.AppendUint64(nil, uint64(r.eval(a, s.Value))))
	case *cminor.Call:
		if o = r.call(r.eval(a, s.Target), r.all(a, s.Args...)); !o.raised() {
			for i, v := range s.Results {
				a.vars[v] = o.values[i]
			}
			return outcome{}
		}
	case *cminor.TailCall:
		return r.call(r.eval(a, s.Target), r.all(a, s.Args...))
	case *cminor.Return:
		return outcome{s, r.all(a, s.Values...)}
	case *cminor.Raise:
		return outcome{s, r.all(a, s.Value)}
	case *cminor.Exit:
		return outcome{by: s}
	default:
		return r.control(a, stmt)
	}
	return o
}

func (r *reference) control(a *activation, stmt cminor.Stmt) (o outcome) {
	switch s := stmt.(type) {
	case *cminor.Try:
		if o = r.run(a, s.Body); o.raised() {
			a.vars[s.Var] = o.values[0]
			return r.run(a, s.Handler)
		}
	case *cminor.If:
		if r.eval(a, s.Condition) != 0 {
			return r.run(a, s.Then)
		}
		return r.run(a, s.Else)
	case *cminor.Switch:
		exit, n := &cminor.Exit{Label: s.Default}, r.eval(a, s.Value)
		for _, c := range s.Cases {
			if c.Low <= n && n <= c.High {
				exit.Label = c.Label
			}
		}
		return outcome{by: exit}
	case *cminor.Block:
		if o = r.run(a, s.Body); o.exits(s.Label) {
			return outcome{}
		}
	case *cminor.Loop:
		for o.by == nil || o.exits(s.Label) {
			o = r.run(a, s.Body)
		}
	}
	return o
}

func (r *reference) bytes(chunk cminor.Chunk, address int64) []byte {
	return r.memory[address:][:[...]int{cminor.WordChunk: 8, cminor.Uint8: 1, cminor.Uint16: 2, cminor.Int32: 4, cminor.Float64: 8}[chunk]]
}

func (r *reference) all(a *activation, exprs ...*cminor.Expr) (values []int64) {
	for _, e := range exprs {
		values = append(values, r.eval(a, e))
	}
	return values
}

func (r *reference) eval(a *activation, e *cminor.Expr) int64 {
	switch e.Op {
	case cminor.Local:
		return a.vars[e.Var]
	case cminor.IntConst, cminor.FloatConst, cminor.Symbol:
		return r.addresses[e.Sym] + e.Int
	case cminor.StackData:
		return a.stack + e.Int
	case cminor.Shared:
		return r.shared[e.Register]
	}
	x, y := r.eval(a, e.Args[0]), int64(0)
	if len(e.Args) == 2 {
		y = r.eval(a, e.Args[1])
	}
	switch {
	case e.Op == cminor.Load:
		var word [8]byte
		copy(word[:], r.bytes(e.Chunk, x))
		if x = int64(binary.LittleEndian.Uint64(word[:])); e.Chunk == cminor.Int32 {
			return int64(int32(x))
		}
		return x
	case e.Op == cminor.FloatOfWord:
		return int64(math.Float64bits(float64(x)))
	case e.Op >= cminor.FloatAdd:
		return computeFloats(e.Op, math.Float64frombits(uint64(x)), math.Float64frombits(uint64(y)))
	}
	n, _ := cminor.Compute(e.Op, x, y, 8)
	return n
}

func computeFloats(op cminor.Op, x, y float64) int64 {
	switch {
	case op == cminor.WordOfFloat:
		return int64(x)
	case op < cminor.FloatEq:
		return int64(math.Float64bits([...]float64{x + y, x - y, x * y, x / y, -x, math.Abs(x), math.Sqrt(x)}[op-cminor.FloatAdd]))
	case [...]bool{x == y, x < y, x <= y, x > y, x >= y, x != y}[op-cminor.FloatEq]:
		return 1
	}
	return 0
}
