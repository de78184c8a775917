package editors

import (
	"cmp"
	"errors"
	"fmt"
	"log"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/imports"
)

// merlin compiles targets with OCaml, each in a folder of its own.
type merlin struct {
	*Workspace
	ocamlc   string
	compiled map[*Target]bool
	// fault is one that is not a source's, and ends the work.
	fault error
}

func (m *merlin) folder(t *Target) string {
	return filepath.Join(m.OutputBase, "rules_ml_editors", url.PathEscape(strings.ReplaceAll(strings.TrimLeft(t.Label, "@/"), "/", "+")))
}

// closure lists a target and all that it depends on, dependencies first.
func (m *merlin) closure(t *Target) (all []*Target) {
	seen := map[*Target]bool{nil: true}
	var visit func(t *Target)
	visit = func(t *Target) {
		if !seen[t] {
			seen[t] = true
			for _, dep := range t.Deps {
				visit(m.Targets[dep])
			}
			all = append(all, t)
		}
	}
	visit(t)
	return slices.DeleteFunc(all, func(t *Target) bool { return t.Installed || len(t.Texts) == 0 })
}

// installed are where OCaml 5 has the libraries that come with it.
var installed = []string{"+str", "+unix"}

// settings compiles what t needs, and returns the lines of its .merlin.
func (m *merlin) settings(t *Target) (lines []string) {
	if len(m.folders(t)) == 0 {
		return nil
	}
	for _, library := range m.closure(t) {
		m.compile(library)
		lines = append(lines, "B "+m.folder(library))
		for _, src := range library.Srcs {
			lines = append(lines, "S "+filepath.Dir(m.locate(src)))
		}
	}
	for _, dir := range installed {
		lines = append(lines, "B "+dir)
	}
	for _, module := range t.opened() {
		lines = append(lines, "FLG -open "+module)
	}
	for _, list := range t.Warnings {
		lines = append(lines, "FLG -w "+list)
	}
	return lines
}

func moduleOf(path string) string {
	stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return strings.ToUpper(stem[:min(1, len(stem))]) + stem[min(1, len(stem)):]
}

// aliases names the unit that gives a namespace's modules their short names.
func (t *Target) aliases() string {
	if slices.ContainsFunc(t.Srcs, func(src string) bool { return moduleOf(src) == t.Namespace }) {
		return t.Namespace + "__"
	}
	return t.Namespace
}

func (t *Target) opened() []string {
	if t.Namespace == "" {
		return t.Opens
	}
	return append([]string{t.aliases()}, t.Opens...)
}

func (t *Target) unit(module string) string {
	if t.Namespace == "" || module == t.Namespace {
		return module
	}
	return t.Namespace + "__" + module
}

// compile goes on past a source that OCaml refuses: an editor is most wanted when there is one.
func (m *merlin) compile(t *Target) {
	if m.compiled[t] || m.fault != nil {
		return
	}
	m.compiled[t] = true
	dir := m.folder(t)
	m.fault = errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o755))
	flags := []string{"-c", "-stop-after", "typing", "-bin-annot", "-no-alias-deps", "-w", "-a", "-alert", "-all"}
	for _, library := range m.closure(t) {
		flags = append(flags, "-I", m.folder(library))
	}
	for _, library := range installed {
		flags = append(flags, "-I", library)
	}
	files, order := m.stage(t)
	if t.Namespace != "" {
		var text strings.Builder
		for _, module := range slices.Sorted(slices.Values(order)) {
			if module != t.Namespace {
				fmt.Fprintf(&text, "module %s = %s\n", module, t.unit(module))
			}
		}
		m.write(t, t.aliases()+".ml", text.String())
		m.run(t, flags, t.aliases()+".ml")
	}
	for _, module := range t.opened() {
		flags = append(flags, "-open", module)
	}
	for _, module := range order {
		for _, file := range files[module] {
			m.run(t, flags, file)
		}
	}
}

// stage copies the sources under the names of their units. It returns each module's
// files, the interface first, and the modules after those that they name.
func (m *merlin) stage(t *Target) (files map[string][]string, order []string) {
	files, named := map[string][]string{}, map[string][]string{}
	for i, path := range t.Texts {
		data, err := os.ReadFile(m.locate(path))
		if err != nil {
			continue // Bazel has said why it is missing.
		}
		text, _ := imports.Text(path, data) // What cannot be read is empty.
		module, original := moduleOf(path), m.locate(t.Srcs[i])
		name := t.unit(module) + filepath.Ext(path)
		m.write(t, name, "# 1 \""+original+"\"\n"+text)
		uses, _ := imports.Scan(path, data) // OCaml reports a fault of syntax.
		files[module], named[module] = append(files[module], name), append(named[module], uses...)
		slices.SortFunc(files[module], func(a, b string) int { return cmp.Compare(b, a) })
	}
	seen := map[string]bool{}
	var visit func(module string)
	visit = func(module string) {
		if files[module] != nil && !seen[module] {
			seen[module] = true
			for _, other := range named[module] {
				visit(other)
			}
			order = append(order, module)
		}
	}
	for _, module := range slices.Sorted(maps.Keys(files)) {
		visit(module)
	}
	return files, order
}

func (m *merlin) write(t *Target, name, text string) {
	m.fault = cmp.Or(m.fault, os.WriteFile(filepath.Join(m.folder(t), name), []byte(text), 0o644))
}

func (m *merlin) run(t *Target, flags []string, file string) {
	command := exec.Command(m.ocamlc, append(slices.Clip(flags), file)...)
	command.Dir = m.folder(t)
	said, err := command.CombinedOutput()
	if _, refused := errors.AsType[*exec.ExitError](err); err != nil && !refused {
		m.fault = cmp.Or(m.fault, fmt.Errorf("cannot run the OCaml that Merlin was built for, which -ocamlc names: %w", err))
	} else if refused && len(m.folders(t)) > 0 { // A library of rules_ml needs more than OCaml has, but its interfaces do not.
		log.Printf("OCaml refuses a source of %s:\n%s", t.Label, said)
	}
}
