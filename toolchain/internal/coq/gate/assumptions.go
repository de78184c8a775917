package gate

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rules_ml/toolchain/internal/coq"
)

var qualifiedName = regexp.MustCompile(`^[\pL_][\pL\pN\pM_']*(\.[\pL_][\pL\pN\pM_']*)*$`)

// Assumptions fails unless all that some theorems rest on is allowed, and coqchk accepts every module that the build compiled.
// The theorems are looked for in some of the modules, and in what those require.
func (g *Gate) Assumptions(theorems, modules []string, log io.Writer) error {
	if err := g.readReports(); err != nil {
		return err
	}
	o, err := g.newOracle(slices.Concat(modules, g.importedModules(theorems)))
	if err != nil {
		return err
	}
	defer o.Close()
	if theorems, err = g.fullNames(o, theorems); err != nil {
		return err
	}
	assumptions, err := o.assumptions(theorems)
	if err != nil {
		return err
	}
	var findings []finding
	for _, a := range assumptions {
		if g.allows(a.Name) {
			_, _ = fmt.Fprintf(log, "Allowed: %s, for %s\n", a.Name, strings.Join(a.theorems, ", "))
			continue
		}
		findings = append(findings, finding{g.declaration(a.Name, a.What), slices.Concat(listed("assumed by", a.theorems), g.mentions(a.Name))})
	}
	if len(findings) > 0 {
		return errors.New("the theorems rest on what is not proved:\n" + describe(findings))
	}
	_, _ = fmt.Fprintf(log, "Nothing else is assumed by %s\n", strings.Join(theorems, ", "))
	return g.recheck(o, log)
}

// fullNames finds the one theorem that each name means. The build's own modules come before the standard and imported ones.
func (g *Gate) fullNames(o oracle, theorems []string) ([]string, error) {
	for _, name := range theorems {
		if !qualifiedName.MatchString(name) {
			return nil, fmt.Errorf("`theorems` has %q, which is not a name", name)
		}
	}
	found, err := o.locate(theorems)
	if err != nil {
		return nil, err
	}
	full := make([]string, len(theorems))
	for i, names := range found {
		own := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			return !slices.ContainsFunc(g.Modules, func(m coq.Module) bool { return strings.HasPrefix(name, m.Name+".") })
		})
		if slices.Contains(names, theorems[i]) {
			names = theorems[i : i+1]
		} else if len(own) > 0 {
			names = own
		}
		switch len(names) {
		case 0:
			return nil, fmt.Errorf("`theorems` names %s, which is not in `deps`", theorems[i])
		case 1:
			full[i] = names[0]
		default:
			return nil, fmt.Errorf("`theorems` names %s, which may be %s: give its full name", theorems[i], strings.Join(names, " or "))
		}
	}
	return full, nil
}

// An assumption is an entry of Print Assumptions, and the theorems that have it.
type assumption struct {
	coq.Fact
	theorems []string
}

func (o oracle) assumptions(theorems []string) ([]assumption, error) {
	answers, err := o.ask("Print Assumptions", theorems)
	if err != nil {
		return nil, err
	}
	var all []assumption
	for i, answer := range answers {
		facts, err := parseAssumptions(answer)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", theorems[i], err)
		}
		for _, fact := range facts {
			j := slices.IndexFunc(all, func(a assumption) bool { return a.Fact == fact })
			if j < 0 {
				j, all = len(all), append(all, assumption{Fact: fact})
			}
			all[j].theorems = append(all[j].theorems, theorems[i])
		}
	}
	// Coq prints the shortest name that it would understand, and the full one for what a signature hides.
	var names []string
	var named []*assumption
	for i, a := range all {
		if qualifiedName.MatchString(a.Name) {
			names, named = append(names, a.Name), append(named, &all[i])
		}
	}
	found, err := o.locate(names)
	for i, full := range found {
		if len(full) > 0 && hasSuffix(full[0], names[i]) {
			named[i].Name = full[0]
		}
	}
	return all, err
}

// parseAssumptions reads an answer of Print Assumptions. A line that it does not know is an assumption too.
//
//	Axioms:
//	A.choice : T
//	A.loop is assumed to be guarded.
//	Theory:
//	Set is impredicative
func parseAssumptions(answer string) (facts []coq.Fact, err error) {
	if strings.TrimSpace(answer) == "Closed under the global context" {
		return nil, nil
	}
	theory := false
	for line := range strings.Lines(answer) {
		line = strings.TrimRight(line, " \n")
		name, rest, _ := strings.Cut(line, " ")
		switch {
		case line == "Axioms:" || line == "Theory:":
			theory = line == "Theory:"
		case name == "" || name == ":" || strings.HasPrefix(line, "used in "): // It goes on from the line before.
		case theory || !qualifiedName.MatchString(name):
			facts = append(facts, coq.Fact{Name: line, What: "is part of the logic"})
		case rest == "" || rest[0] == ':':
			facts = append(facts, coq.Fact{Name: name, What: "is an axiom"})
		default:
			facts = append(facts, coq.Fact{Name: name, What: strings.TrimSuffix(rest, ".")})
		}
	}
	if len(facts) == 0 {
		return nil, fmt.Errorf("cannot read Coq's list of assumptions: %q", answer)
	}
	return facts, nil
}

// recheck runs coqchk on the modules that the build compiled. It takes the standard and imported libraries as they are.
func (g *Gate) recheck(o oracle, log io.Writer) error {
	checked := slices.Clone(o.modules)
	for _, module := range g.Modules {
		checked = append(checked, module.Name)
	}
	slices.Sort(checked)
	checked = slices.Compact(checked)
	args := append([]string{"-silent", "-bytecode-compiler", "yes"}, o.flags...)
	for _, module := range checked {
		args = append(args, "-norec", module)
	}
	if stdout, stderr, err := o.Check(args...); err != nil {
		return fmt.Errorf("coqchk refuses the libraries: %w\n%s%s", err, stdout, stderr)
	}
	_, _ = fmt.Fprintf(log, "coqchk accepts %s\n", strings.Join(checked, ", "))
	return nil
}

// importedModules returns the modules of imported libraries that the full names of theorems start with.
func (g *Gate) importedModules(theorems []string) (modules []string) {
	for _, library := range g.Imports {
		for _, theorem := range theorems {
			rest, ok := strings.CutPrefix(theorem, library.LogicalPath+".")
			parts := strings.Split(rest, ".")
			for n := 1; ok && n < len(parts); n++ {
				if _, err := os.Stat(filepath.Join(library.Folder, filepath.Join(parts[:n]...)+".vo")); err == nil {
					modules = append(modules, library.LogicalPath+"."+strings.Join(parts[:n], "."))
				}
			}
		}
	}
	return modules
}
