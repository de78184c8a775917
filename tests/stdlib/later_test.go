//go:build host

package stdlib

import (
	"flag"
	"slices"
	"strings"
	"testing"
)

var laterOCamlc = flag.String("later", "", "the ocamlc of a later OCaml, whose names we must have")

// ofThreads lists what only effects and a second thread of control need.
var ofThreads = []string{
	"Condition", "Effect", "Semaphore", "do_domain_local_at_exit", "Domain.t", "Domain.spawn", "Domain.join", "Domain.get_id",
}

func (c *comparison) laterModule(path string) {
	later := func(t *testing.T, source string) (string, error) {
		return checkWith(t, source, *laterOCamlc, "-w", "-a", "-alert", "-all")
	}
	ours := signature(c.T, mlc, path+argument(path))
	var added []item
	for _, i := range signature(c.T, later, path+argument(path)) {
		switch name := strings.TrimPrefix(path+"."+i.name, "Stdlib."); {
		case slices.Contains(ofThreads, name):
		case !has(ours, i):
			c.Errorf("the %s %s is missing", i.kind, name)
		case i.kind == "module" && i.name != "MakeSeeded": // Its argument's hash has another name there.
			c.laterModule(name)
		case i.kind == "val" && (isLater(path, i.name) || isLater("Stdlib", strings.Split(path, ".")[0])):
			added = append(added, i)
		}
	}
	if c.items += len(added); len(added) > 0 {
		c.satisfies(mlc, path, added)
	}
}

func TestLaterValuesAreThereWithOCamlsTypes(t *testing.T) {
	if *laterOCamlc == "" {
		t.Skip("it needs -later")
	}
	c := &comparison{T: t}
	c.laterModule("Stdlib")
	t.Logf("%d later values agree", c.items)
}
