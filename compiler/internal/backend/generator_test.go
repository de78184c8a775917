package backend_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes a random Cminor program that ends, and has no undefined
// behaviour. Its function "checksum" returns a hash of what it computes.
type generator struct {
	*rand.Rand
	strings.Builder
	signatures []signature
	// What follows is of the function being written.
	self          signature
	words, floats []string
	labels        []string
	names, tries  int
	calls, stack  bool
}

type signature struct{ words, floats, results int }

const prelude = `
var fuel = 300;
var sum;
data cells in mutable { zeros 512; }
data reals in mutable { zeros 64; }
inline note(x) { sum = (sum << 5 | sum >> (8 * WORD - 5)) * 33 + x; }
func observe(x) { note(x); if x & 63 == 21 { raise x; } }
func observe_float(x: float) {
  if x !=. x { note(77); return; }
  f64[reals] = x;
  note(i32[reals] + i32[reals + 4]);
}
inline truncated(x: float): word {
  if float_abs(x) <. 1e9 { return word_of_float(x); }
  return 5;
}
`

func randomProgram(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.WriteString(prelude)
	for range 6 {
		g.signatures = append(g.signatures, signature{g.mostly(1+g.IntN(4), 21), g.mostly(g.IntN(2), 19), g.mostly(2, 19)})
	}
	for i := range g.signatures {
		g.function(i)
	}
	g.words, g.floats, g.stack = []string{"i"}, []string{"1.5"}, false
	g.printf("export func checksum(): word {\nvar i, caught = 0, 0;\nwhile i < 12 {\nfuel = 40;\n")
	for i, s := range g.signatures {
		g.printf("try { note(f%d(%s)); } catch caught { note(caught); }\n", i, g.arguments(s))
	}
	g.printf("i += 1;\n}\nreturn sum;\n}\n")
	return g.String()
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(&g.Builder, format, args...) }

func (g *generator) mostly(usual, rare int) int {
	if g.IntN(8) == 0 {
		return rare
	}
	return usual
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func repeat(n int, item func() string) []string {
	items := make([]string, n)
	for i := range items {
		items[i] = item()
	}
	return items
}

func commas(items []string) string { return strings.Join(items, ", ") }

func (g *generator) function(index int) {
	g.self, g.calls, g.stack = g.signatures[index], g.IntN(4) > 0, g.IntN(6) == 0
	g.words = repeat(g.self.words, func() string { return g.name("w") })
	g.floats = repeat(g.self.floats, func() string { return g.name("x") })
	g.printf("func f%d(%s", index, commas(g.words))
	for _, x := range g.floats {
		g.printf(", %s: float", x)
	}
	g.printf("): %s", commas(repeat(g.self.results, func() string { return "word" })))
	if g.stack {
		g.printf(" stack %s {\nword[%%stack] = 3;\nword[%%stack + WORD] = 4;\n", g.pick("16", "16", "40000"))
	} else {
		g.printf(" {\n")
	}
	g.printf("fuel -= 1;\nif fuel < 0 { return %s; }\n", commas(repeat(g.self.results, g.variable)))
	for range g.mostly(g.IntN(5), 30) {
		g.declare()
	}
	for range g.mostly(1, 30) {
		value := g.float(1)
		g.floats = append(g.floats, g.name("x"))
		g.printf("var %s: float = %s;\n", g.floats[len(g.floats)-1], value)
	}
	g.statements(3, 2+g.IntN(6))
	if g.IntN(2) == 0 {
		g.printf("note(%s);\nnote(truncated(%s));\n", strings.Join(g.words, " + "), strings.Join(g.floats, " +. "))
	}
	g.leave()
	g.printf("}\n")
}

func (g *generator) declare() {
	value := g.word(g.IntN(3))
	g.words = append(g.words, g.name("w"))
	g.printf("var %s = %s;\n", g.words[len(g.words)-1], value)
}

func (g *generator) variable() string { return g.pick(g.words...) }

func (g *generator) constant() string {
	return g.pick("0", "1", "1", "2", "3", "4", "7", "10", "255", "(-1)", "(-4)", "(-256)", "32767", "32768", "(-32768)", "(-32769)",
		"65535", "65536", "0x30000", "0xff00", "0x7fff8000", "0x12345678", "0x7fffffff", "(-0x7fffffff - 1)", "5", "9",
		"(-1 >> 1)", "(-1 >> (8 * WORD - 32))", "(-1 /u 7)", "(0x40000000 << 1)", fmt.Sprint(g.Int32()>>g.IntN(31)))
}

func (g *generator) address() string {
	return g.pick("cells + 8", "cells + 400", "cells + ("+g.variable()+" & 56)", "cells + ("+g.variable()+" & 24) + 16",
		"cells + (("+g.variable()+" & 7) << "+g.pick("1", "2", "3")+")", "cells + ("+g.variable()+" & 8) + (("+g.variable()+" & 7) << 3) + 8",
		"%limit + ("+g.variable()+" & 56) - %limit + cells")
}

func (g *generator) word(depth int) string {
	if depth == 0 {
		return g.pick(g.variable(), g.variable(), g.variable(), g.constant())
	}
	x, y := g.word(depth-1), g.word(g.IntN(depth))
	switch g.IntN(16) {
	case 0, 1:
		return fmt.Sprintf("(%s %s %s)", x, g.pick("<<", ">>", ">>s", "<< (8 * WORD - 32) >>s"), g.pick(fmt.Sprint(g.IntN(4)), fmt.Sprint(g.IntN(32)), "(8 * WORD - 32)"))
	case 2:
		return fmt.Sprintf("(%s %s (%s & (8 * WORD - 1)))", x, g.pick("<<", ">>", ">>s"), y)
	case 3:
		divisor := g.pick("("+y+" & 0xfff | 2)", "1", "2", "3", "7", "10", "16", "(-5)", "1000003", fmt.Sprint(2+g.Int32N(1<<30)>>g.IntN(30)))
		return fmt.Sprintf("(%s %s %s)", x, g.pick("/", "%", "/u", "%u"), divisor)
	case 4:
		return fmt.Sprintf("(%s << %d %s %d)", g.comparison(depth-1), g.IntN(3), g.pick("+", "|", "^"), g.IntN(4))
	case 5:
		return fmt.Sprintf("%s[%s]", g.pick("word", "word", "u8", "u16", "i32"), g.address())
	case 6:
		if g.stack {
			return g.pick("word[%stack]", "word[%stack + ("+x+" & WORD)]")
		}
		return g.pick("%hp", "%young_start", "mul_high("+x+", "+y+")", "("+x+" & ~"+y+")")
	case 7:
		return fmt.Sprintf("(%s %s %s)", x, g.pick("&", "|", "^", "*", "+"), g.constant())
	case 8:
		return g.pick("leading_zeros("+x+" | 1)", "trailing_zeros("+x+" | 1 << 31)", "(mul_high("+x+", "+y+") ^ "+x+" * "+y+")")
	case 9:
		z := g.variable()
		return fmt.Sprintf("(%s %s (%s <u %s))", x, g.pick("+", "-"), g.pick(y, y+" + "+z, z+" + "+y), g.pick(z, z, g.constant()))
	}
	return fmt.Sprintf("(%s %s %s)", x, g.pick("+", "+", "-", "-", "*", "&", "|", "^"), y)
}

func (g *generator) float(depth int) string {
	if depth == 0 {
		return g.pick(append([]string{"0.0", "2.5", "1e-310", "1e300", "float_of_word(" + g.variable() + ")"}, g.floats...)...)
	}
	if g.IntN(3) == 0 {
		return fmt.Sprintf("%s(%s)", g.pick("float_neg", "float_abs", "float_sqrt"), g.float(depth-1))
	}
	return fmt.Sprintf("(%s %s %s)", g.float(depth-1), g.pick("+.", "-.", "*.", "/."), g.float(depth-1))
}

func (g *generator) comparison(depth int) string {
	switch g.IntN(8) {
	case 0:
		return fmt.Sprintf("(%s %s %s)", g.float(depth), g.pick("==.", "!=.", "<.", "<=.", ">.", ">=."), g.float(0))
	case 1:
		return fmt.Sprintf("(%s & %s %s %s)", g.word(depth), g.constant(), g.pick("==", "!="), g.pick("0", "0", "1"))
	}
	return fmt.Sprintf("(%s %s %s)", g.word(depth), g.pick("==", "!=", "<", "<=", ">", ">=", "<u", "<=u", ">u", ">=u"), g.pick(g.word(0), "0"))
}

func (g *generator) condition() string {
	if g.IntN(4) == 0 {
		return g.comparison(0) + g.pick(" & ", " | ", " && ", " || ") + g.comparison(1)
	}
	return g.pick(g.comparison(0), g.comparison(1), "!"+g.comparison(0), g.word(1)+" & 1")
}

func (g *generator) arguments(s signature) string {
	return commas(append(repeat(s.words, func() string { return g.word(g.IntN(3) / 2) }), repeat(s.floats, func() string { return g.float(0) })...))
}

// callee returns the text of a direct or indirect call of a function.
func (g *generator) callee(i int) string {
	target := g.pick("f%d", "f%d", "(f%d + (fuel >>s 20 & 0 * fuel))")
	return fmt.Sprintf(target+"(%s)", i, g.arguments(g.signatures[i]))
}

// some returns up to n distinct variables.
func (g *generator) some(n int) []string {
	var chosen []string
	for _, i := range g.Perm(len(g.words))[:min(n, len(g.words))] {
		chosen = append(chosen, g.words[i])
	}
	return chosen
}

// leave writes a statement after which control does not go on.
func (g *generator) leave() {
	callee := g.IntN(len(g.signatures))
	switch choice := g.IntN(6); {
	case choice == 0:
		g.printf("raise %s;\n", g.word(1))
	case choice < 4 && len(g.labels) > 0:
		g.printf("exit %s;\n", g.pick(g.labels...))
	case choice > 2 && g.tries == 0 && g.signatures[callee].results == g.self.results:
		g.printf("tail %s;\n", g.callee(callee))
	default:
		g.printf("return %s;\n", commas(repeat(g.self.results, func() string { return g.word(g.IntN(2)) })))
	}
}

func (g *generator) statements(depth, count int) {
	for range count {
		if depth > 0 && g.IntN(5) < 2 {
			g.compound(depth - 1)
		} else {
			g.simple()
		}
	}
}

// body writes statements in braces, which may end by leaving them.
func (g *generator) body(depth int, mayLeave bool) {
	scope := len(g.words)
	g.printf("{\n")
	g.statements(depth, g.IntN(4))
	if mayLeave && g.IntN(3) == 0 {
		g.leave()
	}
	g.printf("}\n")
	g.words = g.words[:scope]
}

func (g *generator) simple() {
	roots := commas(g.some(1 + g.IntN(6)))
	switch choice := g.IntN(14); {
	case choice == 0:
		g.declare()
	case choice == 1:
		g.printf("%s = %s;\n", g.pick(g.floats...), g.float(g.IntN(3)))
	case choice == 2:
		g.printf("%s[%s] = %s;\n", g.pick("word", "word", "u8", "u16", "i32"), g.address(), g.word(g.IntN(2)))
	case choice == 3:
		g.printf("%s = %s;\n", g.pick("%hp", "%limit", "%young_start"), g.word(1))
	case choice == 4:
		g.printf("note(%s);\n", g.word(2))
	case choice == 5:
		g.printf("if unlikely %s { observe(%s) roots(%s) rare; }\n", g.condition(), g.word(1), roots)
	case choice == 6:
		p := g.name("p")
		g.printf("var %s = %s;\n", p, g.address())
		g.printf(g.pick("%[1]s += 8;\n%[2]s = word[%[1]s];\n", "word[%[1]s + 8] = %[2]s;\n%[1]s += 8;\n")+"note(%[1]s - cells);\n", p, g.variable())
	case choice == 7 && g.calls:
		g.printf("observe_float(%s);\n", g.float(1))
	case choice < 10 && g.calls:
		callee := g.IntN(len(g.signatures))
		g.printf("%s = %s roots(%s);\n", commas(g.some(g.signatures[callee].results)), g.callee(callee), roots)
	default:
		g.printf("%s = %s;\n", g.variable(), g.word(g.IntN(4)))
	}
}

func (g *generator) compound(depth int) {
	switch g.IntN(8) {
	case 0:
		g.tries++
		g.printf("try ")
		g.body(depth, true)
		g.tries--
		g.printf("catch %s ", g.variable())
		g.body(depth, false)
	case 1, 2:
		label, counter := g.name("l"), g.name("n")
		g.printf("var %s = %d;\nloop %s {\n%s -= 1;\nif %s < 0 { break; }\n", counter, g.IntN(5), label, counter, counter)
		g.labelled(label, func() { g.block(depth) })
	case 3:
		g.multiway(depth)
	case 4:
		flag := g.name("flag")
		g.printf("var %s = 0;\nif %s { %s = 1; } else { %s = 3; }\nif %s == 1 ", flag, g.condition(), flag, flag, flag)
		g.body(depth, true)
	default:
		g.printf("if %s%s ", g.pick("", "", "", "unlikely "), g.condition())
		g.body(depth, true)
		g.printf("else ")
		g.body(depth, false)
	}
}

// labelled writes the rest of a block or loop, and closes it.
func (g *generator) labelled(label string, inside func()) {
	g.labels = append(g.labels, label)
	inside()
	g.labels = g.labels[:len(g.labels)-1]
	g.printf("}\n")
}

func (g *generator) block(depth int) {
	label := g.name("l")
	g.printf("block %s {\nblock %s ", label, g.name("l"))
	g.labelled(label, func() { g.body(depth, false) })
}

func (g *generator) multiway(depth int) {
	ways := repeat(2+g.IntN(4), func() string { return g.name("l") })
	for _, way := range ways {
		g.printf("block %s {\n", way)
	}
	base, total := []int{0, 0, -3, 5, 70000}[g.IntN(5)], g.IntN(2) == 0
	span := 1 << (1 + g.IntN(5))
	g.printf("switch (%s & %d) + (%d) {\n", g.word(1), span-1, base)
	for low := 0; low < span; {
		high := min(span-1, low+g.mostly(0, 2))
		if total || g.IntN(3) > 0 {
			g.printf("%d to %d: %s;\n", base+low, base+high, g.pick(ways...))
		}
		low = high + 1
	}
	if !total {
		g.printf("default: %s;\n", g.pick(ways...))
	}
	g.printf("}\n")
	for range ways {
		g.printf("}\n")
		g.block(depth / 2)
	}
}
