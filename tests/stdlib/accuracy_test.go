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

var samples = flag.Int("samples", 40, "how many arguments each function is measured at, in each of its ranges; the other seeded tests grow with it")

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

func signed(d draw) draw {
	return func(r *rand.Rand) float64 { return math.Copysign(d(r), between(-1, 1)(r)) }
}

// nearRightAngles draws the floats on either side of where reduction becomes careful.
func nearRightAngles(r *rand.Rand) float64 { return rightAngles(r) + signed(binades(-24, -4))(r) }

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
	small, positive := signed(binades(-60, 0)), binades(-1074, 1023)
	hardestAngle := func(*rand.Rand) float64 { return math.Ldexp(6381956970095103, 797) }
	angles := []draw{between(-7, 7), small, signed(binades(0, 30)), signed(binades(0, 1023)), signed(rightAngles), nearRightAngles, hardestAngle}
	logs, unit := []draw{positive, near(1), between(0.98, 1.02), between(0.5, 2)}, []draw{between(-1, 1), small, signed(belowOne)}
	hyperbolic := []draw{between(-2, 2), between(-0.3, 0.3), small, between(-45, 45), between(700, 710.4)}
	radical := func(c float64) func(exact) exact {
		return func(x exact) exact { return ln(add(x, root(add(mul(x, x), of(c))))) }
	}
	return []function{
		unary("exp", exp, between(-1, 1), small, between(-745, 709.7), between(-745, -705)),
		unary("exp2", func(x exact) exact { return exp(mul(x, ln2())) }, between(-1, 1), between(-1074, 1023)),
		unary("expm1", func(x exact) exact { return sub(exp(x), of(1)) }, between(-1, 1), between(-0.2, 0.2), small, between(-110, 110)),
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
		unary("atan", func(x exact) exact { return angle(x, of(1)) }, between(-3, 3), between(-0.1, 0.1), signed(binades(-70, 70))),
		unary("sinh", sinh, hyperbolic...),
		unary("cosh", cosh, hyperbolic...),
		unary("tanh", func(x exact) exact { return div(sinh(x), cosh(x)) }, hyperbolic...),
		unary("asinh", radical(1), between(-2, 2), binades(-40, 60), binades(0, 1023)),
		unary("acosh", radical(-1), between(1, 1.001), binades(0, 60), binades(0, 1023)),
		unary("atanh", func(x exact) exact { return half(ln(div(add(of(1), x), sub(of(1), x)))) }, unit...),
		unary("erf", erf, between(-6.5, 6.5), between(-0.3, 0.3), binades(-1074, 0)),
		unary("erfc", erfc, between(-6, 6), between(2, 18), between(26, 27.3)),
		{"pow", func(x, y exact) exact { return exp(mul(y, ln(x))) },
			[]draw{between(0, 10), between(0.7, 1.42), between(0.99, 1.01), between(0.1, 10), positive},
			[]draw{between(-20, 20), between(-2000, 2000), between(-70000, 70000), between(-300, 300), between(-0.9, 0.9)}},
		{"atan2", angle, []draw{between(-1, 1), signed(positive), small}, []draw{between(-1, 1), positive, small}},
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

// onEachTarget compiles a program that defines [answer], and checks what that gives
// for each line of two words.
func onEachTarget(t *testing.T, program string, lines []string, check func(t *testing.T, answers []string)) {
	t.Helper()
	program += `
		let () = for _ = 1 to read_int () do
			let line = read_line () in
			let cut = String.index line ' ' in
			print_string (answer (String.sub line 0 cut) (String.sub line (cut + 1) (String.length line - cut - 1)) ^ "\n")
		done`
	input := fmt.Sprintf("%d\n%s\n", len(lines), strings.Join(lines, "\n"))
	for _, target := range []string{"ppc32", "amd64"} {
		t.Run(target, func(t *testing.T) {
			p := &harness.Program{Dir: t.TempDir(), Sources: []string{"measure.ml"}, Stdin: input}
			if err := os.WriteFile(filepath.Join(p.Dir, p.Sources[0]), []byte(program), 0o600); err != nil {
				t.Fatal(err)
			}
			result, err := harness.Mode{Flags: []string{"-O2", "--target=" + target}, Amd64: target == "amd64"}.Run(p, p.Dir)
			answers := strings.Split(strings.TrimSpace(result.Stdout), "\n")
			if err != nil || len(answers) != len(lines) {
				t.Fatalf("%d answers to %d lines: %v %s", len(answers), len(lines), err, result.Stderr)
			}
			check(t, answers)
		})
	}
}

func caller(all []function) string {
	source := "let table = [\n"
	for _, f := range all {
		if f.ys == nil {
			source += fmt.Sprintf("%q, (fun x _ -> Float.%s x);\n", f.name, f.name)
		} else {
			source += fmt.Sprintf("%q, Float.%s;\n", f.name, f.name)
		}
	}
	return source + `] let answer name operands =
		match List.map float_of_string (String.split_on_char ',' operands) with
		| [x; y] -> Printf.sprintf "%h" (List.assoc name table x y)
		| _ -> assert false`
}

func TestElementaryFunctionsAreWithinOneUlp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var names, lines []string
	var wants []exact
	for _, f := range functions() {
		for n := range len(f.xs) * *samples {
			x, y := f.xs[n%len(f.xs)](random), 0.0
			if f.ys != nil {
				y = f.ys[n%len(f.ys)](random)
			}
			names, lines = append(names, f.name), append(lines, fmt.Sprintf("%s %x,%x", f.name, x, y))
			wants = append(wants, f.value(of(x), of(y)))
		}
	}
	onEachTarget(t, caller(functions()), lines, func(t *testing.T, answers []string) {
		worst := map[string]float64{}
		for i, answer := range answers {
			got, err := strconv.ParseFloat(answer, 64)
			off := ulps(got, wants[i])
			if err != nil || off >= 1 {
				t.Errorf("%s = %s, which is off by %.3g ulp", lines[i], answer, off)
			}
			worst[names[i]] = max(worst[names[i]], off)
		}
		for _, f := range functions() {
			t.Logf("%-6s %.3f ulp at worst", f.name, worst[f.name])
		}
	})
}
