package prim_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

var machines = []layout.Machine{{WordBytes: 4, BigEndian: true}, {WordBytes: 8}}

func integerEdges(kind prim.ConstKind, width int) (edges []prim.Const) {
	most := int64(1)<<(width-1) - 1
	for _, n := range []int64{0, 1, -1, 2, -2, 7, -7, 29, 30, 31, 32, 61, 62, 63, 64, 0x8000, -0x12345, most / 2, most/2 + 1, most - 1, most, -most, -most - 1} {
		edges = append(edges, prim.Const{Kind: kind, Bits: n})
	}
	return edges
}

func floatEdges() (edges []prim.Const) {
	for _, x := range []float64{0, 1, 0.1, 1.5, 3, 0x1p30 - 0.5, 0x1p30, 0x1p31, 0x1p53, 0x1p62 - 512, 0x1p62, 0x1p-1022, math.SmallestNonzeroFloat64, math.MaxFloat64, math.Inf(1)} {
		edges = append(edges, prim.OfFloat(x), prim.OfFloat(-x))
	}
	return append(edges, prim.OfFloat(math.NaN()))
}

// instance is a primitive with its immediate.
type instance struct {
	prim.Prim
	imm int
}

func (p instance) name() string { return fmt.Sprintf("%s_%d", p.Prim, p.imm) }

func foldable() (all []instance) {
	for _, p := range prim.All() {
		for _, imm := range []int{0, 32, 64} {
			if p.Folds() && p.Accepts(imm) {
				all = append(all, instance{p, imm})
			}
		}
	}
	return all
}

// edges gives the OCaml type of operand i, and values for it.
func (p instance) edges(i int, m layout.Machine) (string, []prim.Const) {
	ints := integerEdges(prim.IntConst, m.WordBits()-1)
	switch sort, kind := p.Operand(i), p.OperandKind(p.imm, i); {
	case kind == prim.Float:
		return "float", floatEdges()
	case kind == prim.Int32:
		return "int32", integerEdges(prim.Int32Const, 32)
	case kind == prim.Int64:
		return "int64", integerEdges(prim.Int64Const, 64)
	case sort == prim.SomeBytes:
		return "string", []prim.Const{{Kind: prim.StringConst}, {Kind: prim.StringConst, Text: "abc"}, {Kind: prim.StringConst, Text: "abcdefgh"}}
	case sort == prim.AUnit:
		return "int", ints[:1]
	case sort == prim.ABool:
		return "int", ints[:2]
	default:
		return "int", ints
	}
}

// operands lists every choice of edge values.
func (p instance) operands(m layout.Machine) [][]prim.Const {
	all := [][]prim.Const{nil}
	for i := range p.Info().Arity {
		_, edges := p.edges(i, m)
		var longer [][]prim.Const
		for _, start := range all {
			for _, c := range edges {
				longer = append(longer, append(slices.Clone(start), c))
			}
		}
		all = longer
	}
	return all
}

func literal(c prim.Const) string {
	if c.Kind == prim.FloatConst {
		return fmt.Sprintf("Int64.float_of_bits (%dL)", c.Bits)
	}
	return c.String()
}

// source prints the bits of what p gives for each of its operands, which no pass can see.
func (p instance) source(m layout.Machine) string {
	var types, loops, variables string
	for i := range p.Info().Arity {
		name, edges := p.edges(i, m)
		var literals []string
		for _, c := range edges {
			literals = append(literals, literal(c))
		}
		types, variables = types+name+" -> ", variables+fmt.Sprint(" x", i)
		loops += fmt.Sprintf("each [%s] @@ fun x%d -> ", strings.Join(literals, "; "), i)
	}
	result := map[prim.Kind][2]string{
		prim.Immediate: {"int", "Int64.of_int"}, prim.Float: {"float", "Int64.bits_of_float"},
		prim.Int32: {"int32", "Int64.of_int32"}, prim.Int64: {"int64", "Fun.id"},
	}[p.ResultKind(p.imm)]
	return fmt.Sprintf("let %s : %s%s = fun _ -> exit 3\nlet () = %sshow (fun () -> %s (%s%s))\n", p.name(), types, result[0], loops, result[1], p.name(), variables)
}

const prelude = `let each l f = List.iter f (Sys.opaque_identity l)
let show f = print_string (match f () with n -> Int64.to_string n | exception Division_by_zero -> "raises"); print_char '\n'
`

// define puts p in the place of the function that source gave it. Only the standard library can name a primitive.
func (p instance) define(u *term.Unit) {
	params := term.NewVars(p.Info().Arity)
	body := term.NewIndexed(p.Prim, p.imm, term.NewRefs(params)...)
	for i := range slices.Backward(params) {
		body = term.NewFun(params[i:i+1], body)
	}
	u.Defs[slices.IndexFunc(u.Defs, func(d *term.Def) bool { return d.Label == p.name() })].Body = term.Close(body)
}

func TestFoldsAgreeWithTheInterpreterAndBothTargets(t *testing.T) {
	t.Setenv("ML_CACHE", t.TempDir())
	for _, target := range pipeline.Targets {
		options := pipeline.Defaults()
		options.Target, options.Optimize = target, false
		b, m, name := &build.Builder{Options: options, Cache: cache.Open()}, options.Machine(), target.Facts().Name
		source := prelude
		for _, p := range foldable() {
			source += p.source(m)
		}
		program, err := b.Check([]pipeline.Source{{Path: "edges.ml", Data: []byte(source)}})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range foldable() {
			p.define(program.Units[0].Term)
		}
		t.Run(name+"-interpreter", func(t *testing.T) {
			var out strings.Builder
			if exit, err := b.Eval(program, chain.Nml, interp.Config{Stdout: &out}); exit != 0 || err != nil {
				t.Fatalf("exit code %d, error %v", exit, err)
			}
			compareFolds(t, m, strings.Fields(out.String()))
		})
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "edges")
			executable, err := b.Executable(program)
			if err == nil {
				err = os.WriteFile(path, executable, 0o700)
			}
			if err != nil {
				t.Fatal(err)
			}
			result, err := harness.Command{Args: harness.Launch(name == "amd64", path)}.Succeed()
			if err != nil {
				t.Fatal(err)
			}
			compareFolds(t, m, strings.Fields(result.Stdout))
		})
	}
}

func compareFolds(t *testing.T, m layout.Machine, printed []string) {
	for _, p := range foldable() {
		folded := 0
		for _, operands := range p.operands(m) {
			if len(printed) == 0 {
				t.Fatalf("the output ends at %s", p.Prim)
			}
			if c, ok := p.Fold(p.imm, operands, m); ok {
				if folded++; fmt.Sprint(c.Bits) != printed[0] || c.Holds() != p.ResultKind(p.imm) {
					t.Errorf("%s[%d]%v folds to %s, and runs to the bits %s", p.Prim, p.imm, operands, c, printed[0])
				}
			}
			printed = printed[1:]
		}
		if folded == 0 {
			t.Errorf("%s folds on no edge value", p.Prim)
		}
	}
}

func TestAlgebraAgreesWithTheFolds(t *testing.T) {
	for _, m := range machines {
		for _, p := range foldable() {
			for _, operands := range p.operands(m) {
				result, ok := p.Fold(p.imm, operands, m)
				if !ok || len(operands) != 2 {
					continue
				}
				a, b := operands[0], operands[1]
				if swapped, _ := p.Fold(p.imm, []prim.Const{b, a}, m); p.Info().Commutes && swapped != result {
					t.Errorf("%s does not commute on %v", p.Prim, operands)
				}
				if b.Kind == prim.IntConst && p.IsNeutral(b.Bits) && result != a {
					t.Errorf("%s%v is %s", p.Prim, operands, result)
				}
				if p.Info().Result == prim.ABool && result.Bits>>1 != 0 {
					t.Errorf("%s%v is no boolean", p.Prim, operands)
				}
			}
		}
	}
}

func TestNoOperandOfTheWrongSortFolds(t *testing.T) {
	wrong := prim.Const{Kind: prim.ExceptionConst, Text: "Not_found"}
	for _, p := range foldable() {
		if c, ok := p.Fold(p.imm, slices.Repeat([]prim.Const{wrong}, p.Info().Arity), machines[0]); ok && p.Prim != prim.IsInt {
			t.Errorf("%s folds an exception to %s", p.Prim, c)
		}
	}
}

func TestARowThatClaimsNothingIsSafe(t *testing.T) {
	p := prim.Invalid
	everything := prim.Reads | prim.Writes | prim.Raises | prim.Allocates
	if p.Effects() != everything || !p.InRuntime() || p.Total() || p.Folds() || p.Operand(0) != prim.Anything || p.ResultKind(0) != prim.Value {
		t.Errorf("an empty row claims something: %+v", p.Info())
	}
}

func TestEveryPrimitiveHasARow(t *testing.T) {
	for _, p := range prim.All() {
		if found, ok := prim.ByName(p.String()); p.String() == "" || !ok || found != p {
			t.Errorf("primitive %d has no name of its own", p)
		}
	}
}
