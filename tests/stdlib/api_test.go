//go:build host

package stdlib

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	library "rules_ml/runtime/stdlib"
	"rules_ml/tests/harness"
)

// compiler infers the signature of a source, or fails.
type compiler func(t *testing.T, source string) (string, error)

func checkWith(t *testing.T, source string, command ...string) (string, error) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "a.ml"), []byte(source), 0o600); err != nil {
		return "", err
	}
	result, err := harness.Command{Args: append(command, "-i", "a.ml"), Dir: dir}.Succeed()
	return result.Stdout, err
}

func ocamlc(t *testing.T, source string) (string, error) {
	return checkWith(t, source, "ocamlc", "-w", "-a", "-alert", "-all")
}

func mlc(t *testing.T, source string) (string, error) {
	path, err := harness.Compiler()
	if err != nil {
		return "", err
	}
	return checkWith(t, source, path, "check")
}

// item is a declaration at the top level of a printed signature.
type item struct{ kind, name, text string }

var (
	itemStart = regexp.MustCompile(`(?m)^(?:val|external|exception|module|type|and) `)
	itemHead  = regexp.MustCompile(`^(val|exception|module type|module|type)\s+(?:nonrec )?(?:\([-+!'\w, ]+\)\s+|[-+!]*'\w+\s+)?(\( \S+ \)|[\w']+)`)
	// What makes an external more than a value is no concern of its users.
	primitive   = regexp.MustCompile(`(?s)^external (.*?)\s+= "[^"]*".*$`)
	attribute   = regexp.MustCompile(`\[@+[\w.]+\]`)
	generalized = regexp.MustCompile(`[=|]\s+[A-Z]\w* : `)
	extension   = regexp.MustCompile(`^type \S+ \+=`)
)

func signature(t *testing.T, infer compiler, module string) (items []item) {
	text, err := infer(t, "include "+module)
	if err != nil {
		t.Fatal(err)
	}
	starts := append(itemStart.FindAllStringIndex(text, -1), []int{len(text)})
	for i, start := range starts[:len(starts)-1] {
		declaration := attribute.ReplaceAllString(primitive.ReplaceAllString(text[start[0]:starts[i+1][0]], "val $1\n"), "")
		if rest, joined := strings.CutPrefix(declaration, "and "); joined {
			declaration = "type " + rest
		}
		head := itemHead.FindStringSubmatch(declaration)
		if head == nil {
			t.Fatalf("cannot read %q", declaration)
		}
		if extension.MatchString(declaration) {
			head[1] = "extension"
		}
		items = append(items, item{head[1], head[2], declaration})
	}
	return items
}

func has(items []item, wanted item) bool {
	return slices.ContainsFunc(items, func(i item) bool { return i.kind == wanted.kind && i.name == wanted.name })
}

// argument gives what is needed to see a functor's result, or "" if path is no functor.
func argument(path string) string {
	hash := "abs"
	switch {
	case strings.HasSuffix(path, "Map.Make") || strings.HasSuffix(path, "Set.Make"):
		return "(Int)"
	case path == "Sys.Immediate64.Make":
		return "(Int)(String)"
	case strings.HasSuffix(path, "GenHashTable.MakeSeeded"):
		return `(struct include Int type 'a container = unit let hash = max let equal _ _ = Ephemeron.GenHashTable.ETrue
			let create _ _ = () let get_key _ = None let get_data _ = None let set_key_data _ _ _ = () let check_key _ = true end)`
	case strings.HasSuffix(path, ".MakeSeeded"):
		hash = "max"
	case !strings.HasSuffix(path, ".Make"):
		return ""
	}
	return strings.Repeat("(struct include Int let hash = "+hash+" end)", 1+strings.Count(path, ".K2."))
}

// comparison walks OCaml's library and ours together.
type comparison struct {
	*testing.T
	documented, found Missing
	modules, items    int
}

// isLater reports whether the library says that a name came after OCaml 4.13.
func isLater(path, name string) bool {
	unit, _, _ := strings.Cut(strings.NewReplacer("StdLabels.", "", "MoreLabels.", "", "Labels", "", "Float.A", "Float_a", "Gc.M", "M").Replace(path), ".")
	return slices.Contains(strings.Fields(library.Later[unit]+" "+library.Later[unit+"_types"]), name)
}

func (c *comparison) module(path string) {
	c.modules++
	theirs, ours := signature(c.T, ocamlc, path+argument(path)), signature(c.T, mlc, path+argument(path))
	for _, i := range ours {
		// In OCaml these are units beside Stdlib.
		if strings.HasPrefix(i.name, "Camlinternal") {
			continue
		}
		// Pervasives is all of Stdlib, and not what it was in OCaml 4.07. Checked_int is our own.
		if !has(theirs, i) && !isLater(path, i.name) && path+"."+i.name != "Stdlib.Checked_int" && (path != "Pervasives" || i.kind == "module") {
			c.Errorf("%s has the %s %s, and OCaml's has not", path, i.kind, i.name)
		}
	}
	var shared []item
	for _, i := range theirs {
		switch name := strings.TrimPrefix(path+"."+i.name, "Stdlib."); {
		case name == "Bigarray.kind": // It also has Float16.
		case !has(ours, i):
			c.found[name] = true
		case i.kind == "module":
			c.module(name)
		default:
			shared = append(shared, i)
		}
	}
	c.items += len(shared)
	c.satisfies(mlc, path, shared)
	c.satisfies(ocamlc, path, slices.DeleteFunc(ours, func(i item) bool { return !has(shared, i) }))
}

// portable respells the few types that one compiler prints and the other cannot read.
var portable = strings.NewReplacer(
	" Memprof.", " Gc.Memprof.", "CamlinternalLazy.t", "lazy_t", "CamlinternalFormatBasics.", "", "in_channel -> in_channel/2", "Stdlib.in_channel -> in_channel")

// satisfies has one compiler check its module against the other's declarations.
// Module types are compared through the functors that use them.
func (c *comparison) satisfies(check compiler, path string, items []item) {
	var source strings.Builder
	source.WriteString("module M = " + path + argument(path) + "\nopen M\nmodule _ : sig\n")
	for _, i := range items {
		switch i.kind {
		case "module type":
		case "type":
			if generalized.MatchString(i.text) {
				continue // It cannot be repeated as nonrec. The values that use it are compared.
			}
			source.WriteString("type nonrec" + strings.TrimPrefix(strings.TrimPrefix(i.text, "type"), " nonrec"))
		default:
			source.WriteString(i.text)
		}
	}
	if _, err := check(c.T, portable.Replace(source.String())+"end = M"); err != nil {
		c.Errorf("%s: %v", path, err)
	}
}

func TestNamesAndTypesAreThoseOfOCaml(t *testing.T) {
	root, err := harness.Root()
	if err != nil {
		t.Fatal(err)
	}
	c := &comparison{T: t, found: Missing{}}
	if c.documented, err = ReadMissing(root); err != nil {
		t.Fatal(err)
	}
	c.module("Stdlib")
	for _, name := range slices.Sorted(maps.Keys(c.found)) {
		if !c.documented[name] {
			t.Errorf("%s is missing, and docs/stdlib.md does not say so", name)
		}
	}
	for name := range c.documented {
		if !c.found[name] {
			t.Errorf("docs/stdlib.md says that %s is missing, and it is not", name)
		}
	}
	t.Logf("%d items of %d modules agree, and %d are missing", c.items, c.modules, len(c.found))
}
