package build

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
)

// tree is a value of type t = A | B | C of t | D of t * t, or a pattern for such values.
type tree struct {
	// head is a constructor, or one of "_", "x" and "|".
	head  string
	parts []*tree
}

func (p *tree) String() string {
	switch len(p.parts) {
	case 0:
		return p.head
	case 1:
		return fmt.Sprintf("C (%s)", p.parts[0])
	}
	if p.head == "|" {
		return fmt.Sprintf("(%s | %s)", p.parts[0], p.parts[1])
	}
	return fmt.Sprintf("D (%s, %s)", p.parts[0], p.parts[1])
}

func (p *tree) size() int {
	n := 1
	for _, part := range p.parts {
		n += part.size()
	}
	return n
}

// matches is the definition of matching. It gives what x stands for, if p has one.
func (p *tree) matches(v *tree) (x *tree, ok bool) {
	switch p.head {
	case "_":
		return nil, true
	case "x":
		return v, true
	case "|":
		if x, ok = p.parts[0].matches(v); ok {
			return x, true
		}
		return p.parts[1].matches(v)
	}
	ok = p.head == v.head
	for i := 0; ok && i < len(p.parts); i++ {
		var inner *tree
		if inner, ok = p.parts[i].matches(v.parts[i]); inner != nil {
			x = inner
		}
	}
	return x, ok
}

func randomPattern(r *rand.Rand, depth int, binds bool) *tree {
	switch choice := r.IntN(3 + 5*min(depth, 1)); {
	case choice < 3 && binds:
		return &tree{head: "x"}
	case choice < 3:
		return &tree{head: []string{"_", "A", "B"}[choice]}
	case choice == 3:
		return &tree{"C", []*tree{randomPattern(r, depth-1, binds)}}
	case choice < 6:
		return &tree{"|", []*tree{randomPattern(r, depth-1, binds), randomPattern(r, depth-1, binds)}}
	default:
		left := r.IntN(2) == 0
		return &tree{"D", []*tree{randomPattern(r, depth-1, binds && left), randomPattern(r, depth-1, binds && !left)}}
	}
}

// instance makes a value that p is likely to match.
func instance(r *rand.Rand, p *tree) *tree {
	switch {
	case p.head == "|":
		return instance(r, p.parts[r.IntN(2)])
	case p.head == "_" || p.head == "x" || r.IntN(12) == 0:
		return instance(r, randomPattern(r, 1, false))
	}
	v := &tree{head: p.head}
	for _, part := range p.parts {
		v.parts = append(v.parts, instance(r, part))
	}
	return v
}

const treeType = `type t = A | B | C of t | D of t * t
let rec size = function A | B -> 1 | C a -> 1 + size a | D (a, b) -> 1 + size a + size b
`

// randomMatch gives a function, calls of it, and what they should print.
func randomMatch(r *rand.Rand, clauses, depth int) (source, want string) {
	patterns, guarded := make([]*tree, clauses), make([]bool, clauses)
	source = "let f = function"
	for i := range patterns {
		patterns[i], guarded[i] = &tree{"D", []*tree{randomPattern(r, depth, false), randomPattern(r, depth, true)}}, r.IntN(3) == 0
		source += fmt.Sprintf("\n| %s%s -> %d + size x", patterns[i], map[bool]string{true: " when size x mod 2 = 0"}[guarded[i]], 1000*i)
	}
	source += "\n| _ -> -1\nlet () = List.iter (fun v -> print_int (f v); print_char ' ') ["
	for range 24 {
		v, result := instance(r, patterns[r.IntN(clauses)]), -1
		for i := 0; i < clauses && result < 0; i++ {
			if x, ok := patterns[i].matches(v); ok && (!guarded[i] || x.size()%2 == 0) {
				result = 1000*i + x.size()
			}
		}
		source, want = source+v.String()+"; ", want+fmt.Sprint(result, " ")
	}
	return source + "]\n", want
}

// Small matches become decision trees, and the large ones backtrack.
func TestMatchesPickTheFirstClauseThatFits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	source, want := treeType, ""
	for i := range 120 {
		text, printed := randomMatch(r, 1+i%16, 1+i%5)
		source, want = source+text, want+printed
	}
	if got := check(t, source, false).output(chain.Eml); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAMatchWithAnExponentialTreeStaysSmall(t *testing.T) {
	const pairs = 24
	source := "let f = function"
	for i := range pairs {
		columns := strings.Split(strings.Repeat("_", 2*pairs), "")
		columns[i], columns[pairs+(i*7)%pairs] = "true", "(1 | 2)"
		source += fmt.Sprintf("\n| %s -> %d", strings.Join(columns, ", "), i)
	}
	if n := check(t, source+"\n| _ -> -1", false).count(chain.Eml, func(*term.Term) bool { return true }); n > 60*pairs {
		t.Errorf("%d nodes", n)
	}
}

func TestWarningsOfMatches(t *testing.T) {
	for source, want := range map[string]string{
		`function [] -> 0 | [_] -> 1`:                           "_::_::_",
		`function Some true -> 0 | None -> 1`:                   "Some false",
		`function 0, _ | _, 0 -> 0`:                             "(1, 1)",
		`function 'a' .. 'y' -> 0`:                              "'z'",
		`function "" -> 0`:                                      `"*"`,
		`function [||] -> 0`:                                    "[|_|]",
		`function { contents = None } -> 0`:                     "{contents=Some _}",
		`function Not_found -> 0`:                               "*extension*",
		`function None, _ | _, None -> 0 | Some _, Some _ -> 1`: "",
		`function _ -> 0 | 1 -> 1`:                              "unused.",
	} {
		got := ""
		for _, w := range check(t, "let f = "+source, false).program.Warnings {
			if got = w.Message[strings.LastIndex(w.Message, "\n")+1:]; w.Warning == diag.RedundantCase {
				got = "unused."
			}
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}
