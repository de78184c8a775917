package stdlib

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

var samples = flag.Int("samples", 40, "how many arguments each function is measured at, in each of its ranges")

type draw func(*rand.Rand) float64

func between(low, high float64) draw {
	return func(r *rand.Rand) float64 { return low + (high-low)*r.Float64() }
}

// binades draws a positive float whose exponent is uniform.
func binades(low, high int) draw {
	return func(r *rand.Rand) float64 { return math.Ldexp(1+r.Float64(), low+r.IntN(high-low)) }
}

func near(centre float64) draw {
	return func(r *rand.Rand) float64 { return centre + between(-1, 1)(r)*binades(-50, -2)(r) }
}

func belowOne(r *rand.Rand) float64 { return 1 - binades(-52, -1)(r) }

// rightAngles draws the floats nearest to multiples of pi/2, where reduction cancels most.
func rightAngles(r *rand.Rand) float64 {
	x, _ := mul(half(pi()), of(math.Floor(binades(0, 40)(r)))).Float64()
	return x
}

// A function of Float. If it takes two arguments, ys are the ranges of the second.
type function struct {
	name   string
	value  func(x, y exact) exact
	xs, ys []draw
}

func unary(name string, value func(exact) exact, xs ...draw) function {
	return function{name: name, value: func(x, _ exact) exact { return value(x) }, xs: xs}
}

func functions() []function {
	small, positive := binades(-60, 0), binades(-1074, 1023)
	hardestAngle := func(*rand.Rand) float64 { return math.Ldexp(6381956970095103, 797) }
	angles := []draw{between(-7, 7), small, binades(0, 30), binades(0, 1023), rightAngles, hardestAngle}
	logs, unit := []draw{positive, near(1), between(0.5, 2)}, []draw{between(-1, 1), small, belowOne}
	hyperbolic := []draw{between(-2, 2), small, between(-45, 45), between(700, 710.4)}
	radical := func(c float64) func(exact) exact {
		return func(x exact) exact { return ln(add(x, root(add(mul(x, x), of(c))))) }
	}
	return []function{
		unary("exp", exp, between(-1, 1), small, between(-745, 709.7), between(-745, -705)),
		unary("exp2", func(x exact) exact { return exp(mul(x, ln2())) }, between(-1, 1), between(-1074, 1023)),
		unary("expm1", func(x exact) exact { return sub(exp(x), of(1)) }, between(-1, 1), small, between(-110, 110)),
		unary("log", ln, logs...),
		unary("log2", func(x exact) exact { return div(ln(x), ln2()) }, logs...),
		unary("log10", func(x exact) exact { return div(ln(x), ln(of(10))) }, logs...),
		unary("log1p", func(x exact) exact { return ln(add(x, of(1))) }, between(-1, 2), near(0), small, binades(0, 1023)),
		unary("cbrt", func(x exact) exact { return exp(div(ln(x), of(3))) }, positive),
		unary("sin", sin, angles...),
		unary("cos", cos, angles...),
		unary("tan", func(x exact) exact { return div(sin(x), cos(x)) }, angles...),
		unary("asin", func(x exact) exact { return angle(x, otherSide(x)) }, unit...),
		unary("acos", func(x exact) exact { return angle(otherSide(x), x) }, unit...),
		unary("atan", func(x exact) exact { return angle(x, of(1)) }, between(-3, 3), binades(-70, 70)),
		unary("sinh", sinh, hyperbolic...),
		unary("cosh", cosh, hyperbolic...),
		unary("tanh", func(x exact) exact { return div(sinh(x), cosh(x)) }, hyperbolic...),
		unary("asinh", radical(1), between(-2, 2), binades(-40, 60), binades(0, 1023)),
		unary("acosh", radical(-1), between(1, 1.001), binades(0, 60), binades(0, 1023)),
		unary("atanh", func(x exact) exact { return half(ln(div(add(of(1), x), sub(of(1), x)))) }, unit...),
		unary("erf", erf, between(-6, 6), binades(-1074, 0)),
		unary("erfc", func(x exact) exact { return sub(of(1), erf(x)) }, between(-6, 6), between(2, 18)),
		{"pow", func(x, y exact) exact { return exp(mul(y, ln(x))) },
			[]draw{between(0, 10), between(0.7, 1.42), positive}, []draw{between(-20, 20), between(-2000, 2000), between(-0.9, 0.9)}},
		{"atan2", angle, []draw{between(-1, 1), positive}, []draw{between(-1, 1), positive}},
		{"hypot", func(x, y exact) exact { return root(add(mul(x, x), mul(y, y))) },
			[]draw{between(-9, 9), binades(-1074, -1015), binades(990, 1022)}, []draw{between(-9, 9), binades(-1074, -1015), binades(990, 1022)}},
	}
}

// ulps is the error of got, in units of the last place that a float has near want.
func ulps(got float64, want exact) float64 {
	if math.IsNaN(got) {
		return math.Inf(1)
	}
	last := max(want.MantExp(nil)-53, -1074)
	scaled, _ := of(0).SetMantExp(sub(of(got), want), -last).Float64()
	return math.Abs(scaled)
}

type call struct {
	f    *function
	x, y float64
}

// evaluate has a compiled program make the calls, and returns a line for each.
func evaluate(t *testing.T, all []function, calls []call) []string {
	source := "let table = [\n"
	for _, f := range all {
		if f.ys == nil {
			source += fmt.Sprintf("%q, (fun x _ -> Float.%s x);\n", f.name, f.name)
		} else {
			source += fmt.Sprintf("%q, Float.%s;\n", f.name, f.name)
		}
	}
	source += `] let () = for _ = 1 to read_int () do
		Scanf.scanf " %s %h %h" (fun name x y -> Printf.printf "%h\n" (List.assoc name table x y)) done`
	var input strings.Builder
	fmt.Fprintln(&input, len(calls))
	for _, c := range calls {
		fmt.Fprintf(&input, "%s %x %x\n", c.f.name, c.x, c.y)
	}
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"measure.ml"}, Stdin: input.String()}
	if err := os.WriteFile(filepath.Join(p.Dir, p.Sources[0]), []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	result, err := harness.Mode{Flags: []string{"-O2"}}.Run(p, p.Dir)
	lines := strings.Fields(result.Stdout)
	if err != nil || len(lines) != len(calls) {
		t.Fatalf("%d results for %d calls: %v %s", len(lines), len(calls), err, result.Stderr)
	}
	return lines
}

func TestElementaryFunctionsAreWithinOneUlp(t *testing.T) {
	all, random := functions(), rand.New(rand.NewPCG(1, 2))
	var calls []call
	for i, f := range all {
		for n := range len(f.xs) * *samples {
			c := call{f: &all[i], x: f.xs[n%len(f.xs)](random)}
			if f.ys != nil {
				c.y = f.ys[n%len(f.ys)](random)
			}
			calls = append(calls, c)
		}
	}
	worst := map[string]float64{}
	for i, line := range evaluate(t, all, calls) {
		c := calls[i]
		got, err := strconv.ParseFloat(line, 64)
		off := ulps(got, c.f.value(of(c.x), of(c.y)))
		if err != nil || off >= 1 {
			t.Errorf("%s %x %x = %s, which is off by %.3g ulp", c.f.name, c.x, c.y, line, off)
		}
		worst[c.f.name] = max(worst[c.f.name], off)
	}
	for _, f := range all {
		t.Logf("%-6s %.3f ulp at worst", f.name, worst[f.name])
	}
}
