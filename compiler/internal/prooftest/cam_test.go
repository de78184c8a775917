package prooftest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// miniML writes an expression of type int, in which the variables x0 to x(scope-1) are ints.
func miniML(r *rand.Rand, scope, depth int) string {
	if depth == 0 {
		if scope > 0 && r.IntN(3) > 0 {
			return fmt.Sprint("x", r.IntN(scope))
		}
		return fmt.Sprintf("(%d)", r.IntN(200)-100)
	}
	// @ is an expression, # one that also sees a new variable, and $ that variable.
	forms := []string{
		"(@ + @)", "(@ * @ mod 7)", "(- @)", "(if @ < @ && not (@ = @) then @ else @)", "(let $ = @ in #)", "(let _ = @ in @)",
		"((fun ($ : int) -> #) @)", "(fst (@, @))", "(let (_, $) = (@, @) in #)", "(twice (fun ($ : int) -> #) @)", "(snd origin)",
		"(let rec f ($ : int) : int = if $ < 1 then # else f ($ - 1) in f @)",
		"(let rec f ($ : int) : int = g # and g ($ : int) = h # and h ($ : int) = if $ = 0 then # else f 0 in g @)",
	}
	var text strings.Builder
	for _, c := range forms[r.IntN(len(forms))] {
		switch c {
		case '@':
			text.WriteString(miniML(r, scope, r.IntN(depth)))
		case '#':
			text.WriteString(miniML(r, scope+1, r.IntN(depth)))
		case '$':
			fmt.Fprint(&text, "x", scope)
		default:
			text.WriteRune(c)
		}
	}
	return text.String()
}

func miniMLProgram(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	return "let first = 1 + 1\nlet origin = (3, 4)\nlet twice f x = f (f x)\n" +
		"let rec top (x0 : int) = if x0 = 0 then first else top " + miniML(r, 1, 3) + "\nlet it = " + miniML(r, 0, 6)
}

// forCAM gives a source's εML file, and the text of the CAM's code for what is in that file.
func forCAM(t *testing.T, source string) (eml, listing string) {
	t.Helper()
	b := separately(0)
	program, err := b.Check([]pipeline.Source{{Path: "t.ml", Data: []byte(source)}})
	check(t, err)
	eml = store(t, program.Units[0])[0]
	data, err := os.ReadFile(eml)
	check(t, err)
	u, err := pipeline.Decode(data)
	check(t, err)
	u, err = pipeline.Front(u, chain.CAM, b.Options)
	check(t, err)
	var text strings.Builder
	check(t, u.Print(&text))
	return eml, text.String()
}

func camcheck(t *testing.T, eml, listing string) harness.Result {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.cam")
	check(t, os.WriteFile(path, []byte(listing), 0o600))
	result, err := invoke(t, "ML_CAMCHECK", harness.Command{Args: []string{eml, path}})
	check(t, err)
	return result
}

func TestTheCodeOfMiniMLIsAccepted(t *testing.T) {
	for seed := range uint64(100) {
		eml, listing := forCAM(t, miniMLProgram(seed))
		if result := camcheck(t, eml, listing); result.Exit != 0 {
			t.Fatalf("exit code %d: %s\n%s", result.Exit, result.Stderr, miniMLProgram(seed))
		}
	}
}

func TestChangedCAMCodeIsRejected(t *testing.T) {
	eml, listing := forCAM(t, "let origin = (3, 4)\nlet it = let rec f x = g (x + 1) and g x = if x < 5 then f x else fst origin in f 0")
	if result := camcheck(t, eml, listing); result.Exit != 0 {
		t.Fatal(result.Stderr)
	}
	word := regexp.MustCompile(`early |\b(push|swap|cons|pop|rplac|app|return|fst|snd|add|lt|\d+)\b`)
	for _, place := range word.FindAllStringIndex(listing, -1) {
		old, changed := listing[place[0]:place[1]], "swap"
		switch {
		case old == "early ":
			changed = ""
		case old == "swap":
			changed = "push"
		case old[0] <= '9':
			changed = old + "1"
		}
		if result := camcheck(t, eml, listing[:place[0]]+changed+listing[place[1]:]); result.Exit == 0 {
			t.Errorf("%q for %q at byte %d is accepted", changed, old, place[0])
		}
	}
	if result := camcheck(t, eml, listing[:len(listing)/2]+"("); result.Exit != 2 {
		t.Errorf("a listing that is cut short gives the exit code %d", result.Exit)
	}
}

func TestWhatIsNotMiniMLIsNotJudged(t *testing.T) {
	for _, source := range []string{"let () = print_int 1", "let r = ref 0", `let s = "a"`, "let f x = try x with _ -> 0", "let t = (1, 2, 3)"} {
		eml, listing := forCAM(t, source)
		if result := camcheck(t, eml, listing); result.Exit != 1 || !strings.Contains(result.Stderr, "cannot judge") {
			t.Errorf("%s: exit code %d: %s", source, result.Exit, result.Stderr)
		}
	}
}
