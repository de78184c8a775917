package main

import (
	"fmt"
	"strings"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/lower"
)

const expansionsPreamble = `(** The code into which pass/lower expands the inline primitives.

    This file is the output of [mltable expansions]. It is kept in the sources so that the checker
    rejects a changed expansion until someone has looked at the change here. *)

From Coq Require Import String.
From Mlc Require Export Cminor.
Local Open Scope Z_scope.

(** The operands are in the variables from 1, and the [temporaries] follow. The result is what
    [yields] gives after the [steps], which may use [stack_need] bytes of the stack block. *)
Record template := { takes : list kind; steps : list stmt; yields : list expr; temporaries : nat; stack_need : Z }.
`

var machines = []struct {
	name string
	layout.Machine
}{
	{"ppc32", layout.Machine{WordBytes: 4, BigEndian: true}},
	{"amd64", layout.Machine{WordBytes: 8, ScaledIndex: true}},
}

// expanded lists the uses of primitives that Expansions.v has. Templates.v and Lower.v have the others.
func expanded() (uses []*term.Term) {
	immediates := map[prim.ImmSort][]int{prim.NoImm: {0}, prim.ImmWidth: {32, 64}, prim.ImmArrayKind: {0, 1, 2, 3}}
	for _, p := range prim.All() {
		if p.InRuntime() || p.Has(prim.Allocates) || p == prim.Raise || p == prim.Eq || p == prim.Ne {
			continue
		}
		for _, n := range immediates[p.Info().Imm] {
			t := &term.Term{Op: term.Prim, Prim: p}
			for range p.Info().Arity {
				t.Args = append(t.Args, term.NewRef(&term.Var{}))
			}
			if t.SetImm(n); !mon.TestsTag(t) {
				uses = append(uses, t)
			}
		}
	}
	return uses
}

func expansions() string {
	var b strings.Builder
	b.WriteString(expansionsPreamble)
	for _, m := range machines {
		fmt.Fprintf(&b, "\nDefinition %s_expansion (p : prim) (n : Z) : option template :=\n  match p with\n", m.name)
		uses := expanded()
		for i, t := range uses {
			if i == 0 || uses[i-1].Prim != t.Prim {
				fmt.Fprintf(&b, "  | P%s =>\n", t.Prim)
			}
			code := lower.Expansion(m.Machine, t.Prim, t.Imm())
			steps := ""
			for i, s := range code.Steps {
				steps += ";"[:min(i, 1)] + "\n        " + statement(s)
			}
			fmt.Fprintf(&b, "      if n =? %d then Some (Build_template %s [%s]\n        %s %d %d) else",
				t.Imm(), list(code.Takes, kind), steps, list(code.Yields, expression), len(code.Temporaries), code.StackBytes)
			if i+1 == len(uses) || uses[i+1].Prim != t.Prim {
				b.WriteString(" None")
			}
			b.WriteString("\n")
		}
		b.WriteString("  | _ => None\n  end.\n")
	}
	return b.String()
}

func list[A any](items []A, show func(A) string) string {
	shown := make([]string, len(items))
	for i, item := range items {
		if shown[i] = show(item); strings.HasPrefix(shown[i], "(") {
			shown[i] = shown[i][1 : len(shown[i])-1]
		}
	}
	return "[" + strings.Join(shown, "; ") + "]"
}

func kind(k prim.Kind) string { return [...]string{"Value", "Immediate", "Float", "Int32", "Int64"}[k] }

func variable(v cminor.Var) string { return fmt.Sprint(v+1, "%positive") }

func number(n int64) string {
	if n < 0 {
		return fmt.Sprintf("(%d)", n)
	}
	return fmt.Sprint(n)
}

var chunks = [...]string{cminor.WordChunk: "Word", cminor.Uint8: "U8", cminor.Uint16: "U16", cminor.Int32: "I32", cminor.Float64: "F64"}

var operators = map[cminor.Op]string{
	cminor.Add: "add", cminor.Sub: "sub", cminor.Mul: "mul", cminor.MulHighUnsigned: "mul_high", cminor.Div: "div", cminor.Mod: "mod",
	cminor.And: "and", cminor.Or: "or", cminor.Xor: "xor", cminor.ShiftLeft: "shl", cminor.ShiftRight: "shr", cminor.ShiftRightSigned: "sar",
	cminor.Eq: "eq", cminor.Ne: "ne", cminor.Lt: "lt", cminor.Le: "le", cminor.Gt: "gt", cminor.Ge: "ge",
	cminor.LtUnsigned: "ltu", cminor.LeUnsigned: "leu", cminor.GtUnsigned: "gtu", cminor.GeUnsigned: "geu",
	cminor.FloatAdd: "fadd", cminor.FloatSub: "fsub", cminor.FloatMul: "fmul", cminor.FloatDiv: "fdiv",
	cminor.FloatEq: "feq", cminor.FloatNe: "fne", cminor.FloatLt: "flt", cminor.FloatLe: "fle", cminor.FloatGt: "fgt", cminor.FloatGe: "fge",
	cminor.FloatNeg: "fneg", cminor.FloatAbs: "fabs", cminor.FloatSqrt: "fsqrt", cminor.FloatOfWord: "float_of_word", cminor.WordOfFloat: "word_of_float",
}

func expression(e *cminor.Expr) string {
	switch {
	case e.Op == cminor.Local:
		return fmt.Sprintf("(Local %d)", e.Var+1)
	case e.Op == cminor.IntConst:
		return fmt.Sprintf("(Num %s)", number(e.Int))
	case e.Op == cminor.Symbol:
		return fmt.Sprintf("(Address (named %q))", e.Sym)
	case e.Op == cminor.StackData:
		return fmt.Sprintf("(Stack %d)", e.Int)
	case e.Op == cminor.Load:
		return fmt.Sprintf("(Mem %s %d %s)", chunks[e.Chunk], e.Promise, expression(e.Args[0]))
	case len(e.Args) == 1:
		return fmt.Sprintf("(Unary O%s %s)", operators[e.Op], expression(e.Args[0]))
	default:
		return fmt.Sprintf("(Binary O%s %s %s)", operators[e.Op], expression(e.Args[0]), expression(e.Args[1]))
	}
}

func statement(s cminor.Stmt) string {
	switch s := s.(type) {
	case *cminor.Assign:
		return fmt.Sprintf("CAssign %d %s", s.Var+1, expression(s.Value))
	case *cminor.Store:
		return fmt.Sprintf("CStore %s %s %s", chunks[s.Chunk], expression(s.Address), expression(s.Value))
	case *cminor.Call:
		return fmt.Sprintf("CCall %s %s %s []", list(s.Results, variable), expression(s.Target), list(s.Args, expression))
	case *cminor.Raise:
		return "CRaise " + expression(s.Value)
	case *cminor.If:
		return fmt.Sprintf("CIf %s %s %s", expression(s.Condition), list(s.Then, statement), list(s.Else, statement))
	default:
		panic("a template has a statement with a label")
	}
}
