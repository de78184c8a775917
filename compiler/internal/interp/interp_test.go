package interp

import (
	"errors"
	"math"
	"strings"
	"syscall"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

var ppc32 = layout.Machine{WordBytes: 4, BigEndian: true}

// evaluate returns the value of a unit's Main.
func evaluate(ir chain.IR, config Config, u *term.Unit) (value, error) {
	config.Machine = ppc32
	m := newMachine(ir, []*term.Unit{u}, config)
	err := m.guard(func() { m.run(m.start()) })
	return m.stack[0], err
}

func mainOf(body *term.Term) *term.Unit { return &term.Unit{Name: "T", Main: term.Close(body)} }

var (
	num = term.NewInt
	ref = term.NewRef
	op  = term.NewPrim
)

// countDown is "let rec f n = if n = 0 then 0 else step (f (n-1)) in f start".
func countDown(start int64, step func(call *term.Term) *term.Term) *term.Term {
	f, n := &term.Var{}, &term.Var{}
	body := term.NewIf(op(prim.Eq, ref(n), num(0)), num(0), step(term.NewApply(ref(f), op(prim.Sub, ref(n), num(1)))))
	return &term.Term{Op: term.LetRec, Vars: []*term.Var{f},
		Args: []*term.Term{term.NewFun([]*term.Var{n}, body), term.NewApply(ref(f), num(start))}}
}

func TestResults(t *testing.T) {
	v := term.NewVars(6)
	tail := func(call *term.Term) *term.Term { return call }
	deep := func(call *term.Term) *term.Term { return op(prim.Add, call, num(1)) }
	digits := term.NewFun(v[:2], term.NewFun(v[2:5],
		op(prim.Sub, op(prim.Mul, op(prim.Sub, ref(v[0]), ref(v[1])), ref(v[2])), op(prim.Div, ref(v[3]), ref(v[4])))))
	overflow := term.NewConst(prim.Const{Kind: prim.ExceptionConst, Text: "Stack_overflow"})
	cell := &term.Var{Mutable: true}
	for name, c := range map[string]struct {
		body       *term.Term
		stackBytes int64
		want       int
	}{
		"tail calls take no space": {countDown(1e5, tail), 200, 0},
		"deep recursion":           {countDown(1e6, deep), 0, 1e6},
		"overflow is caught":       {term.NewTry(countDown(1e6, deep), v[0], op(prim.Eq, ref(v[0]), overflow)), 1e4, 1},
		"too few, then too many arguments": {
			term.NewApply(term.NewApply(term.NewApply(digits, num(9)), num(2), num(10)), num(12), num(4)), 0, 67},
		"ints have 31 bits": {op(prim.ShiftRight, op(prim.Add, num(1<<30-1), num(1)), num(1)), 0, 1 << 29},
		"a jump leaves a try": {term.NewTry(
			term.NewJoin(1, term.NewTry(term.NewJump(1), v[0], num(1)), nil, op(prim.Raise, num(0))), v[1], num(2)), 0, 2},
		"a loop swaps at once": {term.NewLoop(1, v[:2], []*term.Term{num(5), num(3)},
			term.NewIf(op(prim.Lt, ref(v[0]), ref(v[1])), ref(v[1]), term.NewJump(1, ref(v[1]), ref(v[0])))), 0, 5},
		"operands go from left to right": {term.NewLet(cell, num(7),
			op(prim.Sub, ref(cell), term.NewSeq(term.NewAssign(cell, num(2)), ref(cell)))), 0, 5},
		"several results": {&term.Term{Op: term.Let, Vars: v[:2], Args: []*term.Term{
			term.NewApply(term.NewMultiFun(v[2:3], 2,
				term.NewTry(&term.Term{Op: term.Values, Args: []*term.Term{num(8), ref(v[2])}}, v[3], op(prim.Raise, ref(v[3]))),
			), num(3)),
			op(prim.Sub, ref(v[0]), ref(v[1]))}}, 0, 5},
	} {
		if got, err := evaluate(chain.Nml, Config{StackBytes: c.stackBytes}, mainOf(c.body)); err != nil || got != ofInt(c.want) {
			t.Errorf("%s: got %v, %v; want %d", name, got, err, c.want)
		}
	}
}

func TestErrors(t *testing.T) {
	for want, body := range map[string]*term.Term{
		"where a function is needed":     term.NewApply(num(1), num(2)),
		"where a float is needed":        op(prim.FloatNeg, num(1)),
		"an unchecked access failed":     term.NewIndexed(prim.Field, 1, term.NewBlock(0, num(1))),
		"no handler takes the exception": op(prim.Div, num(1), num(0)),
		"there is no global":             term.NewGlobal("U.x"),
		"out of fuel":                    term.NewLoop(1, nil, nil, term.NewJump(1)),
	} {
		if _, err := evaluate(chain.Nml, Config{Fuel: 100}, mainOf(body)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFminorLosesWhatIsNoRoot(t *testing.T) {
	for _, rooted := range []bool{true, false} {
		x, second := &term.Var{Name: "x"}, term.NewBlock(0, num(2))
		if rooted {
			second.Roots = []*term.Var{x}
		}
		body := term.NewLet(x, term.NewBlock(0, num(1)), term.NewSeq(second, term.NewIndexed(prim.Field, 0, ref(x))))
		got, err := evaluate(chain.Fminor, Config{}, &term.Unit{Funcs: []*term.Func{{Name: layout.MainSymbol, Body: body}}})
		var isStuck *StuckError
		if errors.As(err, &isStuck) == rooted || rooted && got != ofInt(1) {
			t.Errorf("rooted %v: got %v, %v", rooted, got, err)
		}
	}
}

// The figures are those of OCaml 4.13's Hashtbl.hash.
func TestHash(t *testing.T) {
	m := newMachine(chain.Eml, nil, Config{Machine: ppc32})
	list := unit
	for i := 19; i >= 0; i-- {
		list = ofFields(0, ofInt(i), list)
	}
	for want, v := range map[int]value{
		676793416: ofInt(-5),
		840920576: ofString("hello"),
		256347020: ofFloat(math.Copysign(0, -1)),
		841516429: ofFloat(math.NaN()),
		527994829: ofFields(0, ofInt(1), ofString("ab"), ofFields(0, ofFloat(2.5))),
		182325193: list,
		332890686: ofFields(layout.DoubleArrayTag, ofFloat(1), ofFloat(2)),
		142070460: ofBoxed(32, -3),
		462777137: ofBoxed(64, -3),
		77309637:  m.exceptions["Not_found"],
	} {
		if got := m.hash(10, 100, 0, v); got != ofInt(want) {
			t.Errorf("%v hashes to %v, want %d", v, got, want)
		}
	}
}

func TestCompare(t *testing.T) {
	nan, closure := ofFields(0, ofFloat(math.NaN())), ofFields(layout.ClosureTag)
	deep := func(end int) value {
		v := ofInt(end)
		for range 400_000 {
			v = ofFields(0, v, unit)
		}
		return v
	}
	for i, c := range []struct {
		a, b  value
		total bool
		want  order
	}{
		{nan, nan, true, 0},
		{nan, nan, false, unordered},
		{closure, closure, true, 0},
		{closure, closure, false, functional},
		{ofInt(9), nan, true, -1},
		{ofFields(0, ofInt(9)), ofFields(0, unit, unit), true, -1},
		{ofFields(layout.ForwardTag, ofString("b")), ofString("ab"), true, 1},
		{deep(1), deep(2), false, -1},
	} {
		if got := new(machine).compare(c.a, c.b, c.total); got != c.want {
			t.Errorf("case %d: got %d, want %d", i, got, c.want)
		}
	}
}

func TestFiles(t *testing.T) {
	m := newMachine(chain.Eml, nil, Config{Machine: ppc32, Dir: t.TempDir()})
	defer m.system.End()
	expect := func(want int, p prim.Prim, args ...value) {
		t.Helper()
		if got := m.primitive(p, 0, args); got != ofInt(want) {
			t.Errorf("%s gives %v, want %d", p, got, want)
		}
	}
	buffer, text := m.primitive(prim.OutCreate, 0, []value{ofInt(3)}), ofString("....")
	expect(0, prim.SysMkdir, ofString("d"), ofInt(0o700))
	expect(0, prim.SysChdir, ofString("d"))
	expect(3, prim.SysOpen, ofString("f"), ofInt(0o101), ofInt(0o600))
	expect(0, prim.OutBytes, buffer, ofString("abcd"), ofInt(1), ofInt(3))
	expect(0, prim.OutFlush, buffer)
	expect(0, prim.OutClose, buffer)
	expect(-int(syscall.EBADF), prim.OutChar, buffer, ofInt('x'))
	expect(-int(syscall.ENOENT), prim.SysOpen, ofString("d/f"), unit, unit)
	expect(3, prim.SysOpen, ofString("../d/f"), unit, unit)
	expect(1, prim.SysSeek, ofInt(3), ofInt(1), unit)
	expect(2, prim.SysRead, ofInt(3), text, ofInt(1), ofInt(3))
	expect(1, prim.StringEqual, text, ofString(".cd."))
}

func TestEveryPrimitiveHasAMeaning(t *testing.T) {
	for _, p := range prim.All() {
		m := newMachine(chain.Eml, nil, Config{Machine: ppc32, Dir: t.TempDir()})
		for _, v := range []value{unit, ofFloat(0), ofBoxed(64, 0), ofString(""), ofFields(layout.AbstractTag, ofInt(-1))} {
			args := []value{v, v, v, v, v}[:max(p.Info().Arity, 0)]
			if err := m.guard(func() { m.primitive(p, 64, args) }); err != nil && strings.Contains(err.Error(), "no meaning") {
				t.Error(err)
			}
		}
	}
}
