package cminorvm

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/runtimeunit"
	"rules_ml/runtime"
)

// runText runs a unit that defines ml_main, with a runtime.
func runText(t *testing.T, text, collector string, config interp.Config) (int, error) {
	t.Helper()
	machine := layout.Machine{WordBytes: 4, BigEndian: true}
	support, err := runtimeunit.Parse(runtime.Options{Target: "ppc32", Collector: collector, RootFrames: true}, machine)
	if err != nil {
		t.Fatal(err)
	}
	unit, err := cminor.Parse("test", []cminor.Source{{Name: "a.cm", Text: text}}, cminor.Options{WordBytes: 4})
	if err != nil {
		t.Fatal(err)
	}
	config.Machine, config.Fuel = machine, 5_000_000
	return Run([]*cminor.Unit{support, unit}, config)
}

// runFunction runs a function f, whose result is the exit code.
func runFunction(t *testing.T, text string) (int, error) {
	t.Helper()
	return runText(t, text+" export func ml_main() { @ml_sys_exit(2 * f() + 1); }", "copying", interp.Config{Env: []string{"ML_STACK_LIMIT=1M"}})
}

func TestMeaning(t *testing.T) {
	for text, want := range map[string]int{
		`func f(): word { var a, b, n = 0, 1, 10; while n > 0 { a, b, n = b, a + b, n - 1; } return a; }`:                    55,
		`func f(): word { var x = -7; return x / 2 + x >> 28 + x >>s 1 + (x <u 1) + (x < 1); }`:                              9,
		`func f(): word { var x: float = 2.5; return word_of_float(x *. x -. float_of_word(-1)); }`:                          7,
		`func f(): word stack 8 { word[%stack] = 0x01020304; return u8[%stack + 1] + u16[%stack + 2] >> 8; }`:                5,
		`func g(a, b): word, word { return b, a; } func f(): word { var a, b = g(1, 2); return 10 * a + b; }`:                21,
		`func g(n): word { if n == 0 { return 4; } tail g(n - 1); } func f(): word { tail g(1000000); }`:                     4,
		`func g(x) { raise x; } func f(): word { var e; try { g(6); } catch e { return e; } return 0; }`:                     6,
		`func f(): word { var e; try { block b { try { exit b; } catch e { return 1; } } raise 2; } catch e { return e; } }`: 2,
		`func f(): word { block a { block b { switch 5 { 1: a; 4 to 6: b; default: a; } } return 8; } return 9; }`:           8,
		`func g(): word { return g() + 1; }
		 func f(): word { var e; try { return g(); } catch e { return e == @ml_exn_Stack_overflow; } }`: 1,
		`func f(): word { var qh, ql, rh, rl = @int64_divmod(-2, -1, 0, 0x40000000); return 10 * (qh + ql) + rh + rl + 100; }`: 48,
	} {
		if exit, err := runFunction(t, text); exit != want || err != nil {
			t.Errorf("%s gives %d, %v; want %d", text, exit, err, want)
		}
	}
}

func TestFaultsAreCaught(t *testing.T) {
	for text, want := range map[string]string{
		`func f(): word { return word[0]; }`:                                             "stuck in f: a read at 0x0",
		`func f(): word stack 4 { return word[%stack + 4]; }`:                            "stuck in f: a read at",
		`func g(): word stack 4 { return %stack; } func f(): word { return word[g()]; }`: "stuck in f: a read at",
		`func f(): word { u8["text"] = 0; return 0; }`:                                   "stuck in f: a write to",
		`func f(): word { var zero = 0; return 1 / zero; }`:                              "division of 1 by 0",
		`func f(): word { return (f + 1)(); }`:                                           "is no function",
		`func g(a): word { return a; } func f(): word { var h = g; return h(); }`:        "g takes 1 arguments",
		`func g() {} func f(): word { var h = g; return h(); }`:                          "gives 0 results",
		`func f(): word { block a { switch 5 { 1: a; } } return 0; }`:                    "no case for 5",
		`func f(): word { return @nowhere(); }`:                                          "no unit defines nowhere",
		`func f(): word { loop {} }`:                                                     interp.ErrFuel.Error(),
	} {
		if _, err := runFunction(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", text, err, want)
		}
	}
}
