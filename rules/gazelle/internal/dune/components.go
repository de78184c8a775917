package dune

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// component is a library, or one program of a stanza.
type component struct {
	stanza
	folder *folder
	// name is dune's, and target the rule's.
	name, target string
	isLibrary    bool
	// body names a library of a program's modules, if tests in other folders run it.
	body string

	// The rest is set when the folder is translated.
	modules []*module
	opens   []string
	attrs   map[string]any
	needs
	// uses lists the libraries of the workspace that it names, and external the labels of the others.
	uses     []*component
	external []string
}

// needs tells whether a rule can be built.
type needs struct {
	failed bool
	// others are those of the libraries, tools and generated files that it needs.
	others []*needs
	// owner is the folder that must be translated before the rest is known.
	owner *folder
}

// fail reports a problem, which may be nil, that keeps a rule from building.
func (n *needs) fail(p *Problem) {
	if p != nil {
		n.failed = true
		n.owner.report(p)
	}
}

var programStanzas = []string{"executable", "executables", "test", "tests"}

// declare makes the libraries and programs of a folder known by their names.
func (w *Workspace) declare(f *folder) {
	for _, isLibrary := range []bool{true, false} { // A library has first claim to a name.
		for _, s := range f.stanzas {
			if isLibrary && s.head() != "library" || !isLibrary && !slices.Contains(programStanzas, s.head()) || !f.enabled(s.node) {
				continue
			}
			names, public := append(s.field("name").rest(), s.field("names").rest()...), append(s.field("public_name").rest(), s.field("public_names").rest()...)
			if len(names) == 0 {
				names = public
			}
			if len(names) == 0 || slices.ContainsFunc(names, func(n *node) bool { return !moduleName.MatchString(n.text) }) {
				f.report(s.problem("this %s lacks a name that a module could have", s.head()))
				continue
			}
			for i, name := range names {
				c := &component{stanza: s, folder: f, name: name.text, isLibrary: isLibrary, attrs: map[string]any{}, needs: needs{owner: f}}
				c.target, f.components = w.freeName(f, c.name, isLibrary), append(f.components, c)
				index, key := w.libraries, c.name
				if !isLibrary {
					index, key = w.programs, path.Join(f.path, s.dir, c.name+".exe")
				}
				if index[key] = append(index[key], c); i < len(public) && public[i].text != key {
					index[public[i].text] = append(index[public[i].text], c)
				}
			}
		}
	}
}

// freeName reserves a name for a rule. That of a program is also a file's, beside the outputs of subfolders.
func (w *Workspace) freeName(f *folder, name string, isLibrary bool) string {
	for f.taken[name] || slices.Contains(f.onDisk, name) || !isLibrary && w.folders[path.Join(f.path, name)] != nil {
		if isLibrary {
			name += "_lib"
		} else {
			name += "_exe"
		}
	}
	if f.taken == nil {
		f.taken = map[string]bool{}
	}
	f.taken[name] = true
	return name
}

// label is what the package of from calls a rule of f.
func (f *folder) label(name string, from *folder) string {
	switch f.path {
	case from.path:
		return ":" + name
	case ".":
		return "//:" + name
	default:
		return "//" + f.path + ":" + name
	}
}

// pick chooses among the components of one name. One of the same project comes first, and another must have a public name.
func pick(candidates []*component, from *folder) *component {
	var public *component
	for _, c := range candidates {
		if c.folder.project == from.project {
			return c
		} else if c.field("public_name") != nil || c.field("public_names") != nil {
			public = cmp.Or(public, c)
		}
	}
	return public
}

var (
	// bundled gives the labels of the libraries that come with rules_ml, and the modules of each.
	bundled = map[string]struct{ label, modules string }{
		"str": {"@rules_ml//lib:str", "Str"}, "unix": {"@rules_ml//lib:unix", "Unix UnixLabels"},
		"zarith": {"@rules_ml//lib:zarith", "Z Q Big_int_Z"}, "menhirLib": {"@rules_ml//lib:menhir", "MenhirLib"},
	}
	// standardLibraries are names for parts of the standard library.
	standardLibraries = strings.Fields("stdlib stdlib-shims bigarray bytes seq uchar camlp-streams")

	translatedFields = strings.Fields("name names public_name public_names modules libraries wrapped flags preprocess preprocessor_deps enabled_if deps action")
	idleFields       = strings.Fields(`package synopsis modes optional modules_without_implementation private_modules ocamlc_flags ocamlopt_flags
		js_of_ocaml link_flags library_flags link_deps no_dynlink promote install_c_headers instrumentation lint kind ppx_runtime_libraries
		allow_overlapping_dependencies locks forbidden_libraries bootstrap_info`)
	// harmlessFields are not translated, but the rest of the stanza works without them.
	harmlessFields = []string{"inline_tests"}
)

// describe works out a component's rule, but for its sources and deps, which depend on others.
func (t *translator) describe(c *component) {
	f := c.folder
	for _, field := range c.rest() {
		switch name := field.head(); {
		case slices.Contains(translatedFields, name) || slices.Contains(idleFields, name):
		case slices.Contains(harmlessFields, name):
			f.report(field.problem("the field %s is not translated", name))
		default:
			c.fail(field.problem("the field %s is not translated", cmp.Or(name, field.text)))
		}
	}
	f.setFlags(c)
	t.setModules(c)
	t.setPreprocessor(c)
	for _, n := range c.field("libraries").rest() {
		if n.head() == "re_export" && len(n.rest()) == 1 {
			n = n.rest()[0]
		}
		t.use(c, n)
	}
	if c.isLibrary && c.value("wrapped") != "false" && len(c.modules) > 0 {
		c.attrs["namespace"] = capitalized(c.name)
	}
}

func (t *translator) use(c *component, n *node) {
	if n.isList {
		c.fail(n.problem("(%s ...) among the libraries is not translated", n.head()))
	} else if label, chosen := t.resolve(n.text); chosen {
		c.external = append(c.external, label)
	} else if library := pick(t.libraries[n.text], c.folder); library != nil {
		c.uses, c.others = append(c.uses, library), append(c.others, &library.needs)
	} else if known, is := bundled[n.text]; is {
		c.external = append(c.external, known.label)
	} else if !slices.Contains(standardLibraries, n.text) {
		c.fail(n.problem("the library %s is not in this workspace. If a rule builds it, write: # gazelle:resolve dune %[1]s LABEL", n.text))
	}
}

func (t *translator) setModules(c *component) {
	f := c.folder
	var all []*node
	for _, name := range slices.Sorted(maps.Keys(f.modules)) {
		all = append(all, &node{text: name})
	}
	chosen := all
	if written := c.field("modules"); written != nil {
		var fault *Problem
		chosen, fault = orderedSet(written.rest(), all, capitalized)
		c.fail(fault)
	}
	for _, n := range chosen {
		if m := f.modules[capitalized(n.text)]; m == nil {
			c.fail(n.problem("no file or rule gives the module %s", capitalized(n.text)))
		} else if !slices.Contains(c.modules, m) {
			c.modules = append(c.modules, m)
		}
	}
	if !c.isLibrary {
		c.modules = t.linked(c)
	}
	for _, m := range c.modules {
		c.others = append(c.others, m.generators...)
	}
}

// linked returns the modules that a program's main one reaches, since dune runs no others.
func (t *translator) linked(c *component) []*module {
	main := c.folder.modules[capitalized(c.name)]
	if !slices.Contains(c.modules, main) {
		c.fail(c.problem("the program %s has no module %s", c.name, capitalized(c.name)))
		return c.modules
	}
	reached := []*module{main}
	for i := 0; i < len(reached); i++ {
		names, known := t.namedBy(reached[i])
		for _, m := range c.modules {
			isMain := func(other *component) bool { return other.node == c.node && capitalized(other.name) == m.name }
			if (names[m.name] || !known && !slices.ContainsFunc(c.folder.components, isMain)) && !slices.Contains(reached, m) {
				reached = append(reached, m)
			}
		}
	}
	return reached
}

// deps lists the libraries that c names and, since dune lets it see them, the indirect ones whose modules it may name.
func (t *translator) deps(c *component) []string {
	named, allKnown := map[string]bool{}, c.attrs["preprocess"] == nil
	for _, m := range c.modules {
		names, known := t.namedBy(m)
		maps.Copy(named, names)
		allKnown = allKnown && known
	}
	for _, open := range c.opens {
		root, _, _ := strings.Cut(open, ".")
		named[root] = true
	}
	mayName := func(modules []string) bool {
		return !allKnown || len(modules) == 0 || slices.ContainsFunc(modules, func(m string) bool { return named[m] })
	}
	deps, seen := slices.Clone(c.external), map[*component]bool{c: true}
	for work := slices.Clone(c.uses); len(work) > 0; work = work[1:] {
		library := work[0]
		if seen[library] {
			continue
		}
		t.translate(library.folder)
		if seen[library], work = true, append(work, library.uses...); slices.Contains(c.uses, library) || len(library.modules) > 0 && mayName(library.shown()) {
			deps = append(deps, library.folder.label(library.target, c.folder))
		}
		for _, label := range library.external {
			if mayName(bundledModules(label)) {
				deps = append(deps, label)
			}
		}
	}
	slices.Sort(deps)
	return slices.Compact(deps)
}

// shown lists the modules that others may name.
func (c *component) shown() (names []string) {
	if namespace, wrapped := c.attrs["namespace"].(string); wrapped {
		return []string{namespace}
	}
	for _, m := range c.modules {
		names = append(names, m.name)
	}
	return names
}

func bundledModules(label string) []string {
	for _, library := range bundled {
		if library.label == label {
			return strings.Fields(library.modules)
		}
	}
	return nil
}

func (t *translator) setPreprocessor(c *component) {
	for _, spec := range c.field("preprocess").rest() {
		switch {
		case spec.text == "no_preprocessing" || spec.text == "future_syntax":
		case spec.head() == "action" && len(spec.rest()) == 1 && spec.rest()[0].head() == "run" && len(spec.rest()[0].rest()) > 0:
			a := t.newAction(c.folder, c.stanza, c.field("preprocessor_deps"), &c.needs)
			a.spell, a.bound["input-file"] = func(file string) string { return "$(execpath " + file + ")" }, nil
			words := spec.rest()[0].rest()
			c.attrs["preprocess"] = a.tool(words[0])
			args := a.words(words[1:])
			if last := len(args) - 1; last >= 0 && slices.Index(args, sourceMark) == last {
				args = args[:last]
			}
			c.attrs["preprocess_args"], c.attrs["preprocess_data"] = args, a.inputs
		case spec.head() == "pps" && len(spec.rest()) > 0:
			t.setDriver(c, spec)
		default:
			c.fail(spec.problem("of the ways to preprocess, only (action (run ...)) and (pps ...) for all modules are translated"))
		}
	}
}

// setDriver needs directives that give one program for all the rewriters.
func (t *translator) setDriver(c *component, pps *node) {
	var args []string
	for _, n := range pps.rest() {
		if strings.HasPrefix(n.text, "-") || slices.Contains(args, "--") {
			args = append(args, n.text)
		} else if label, chosen := t.resolve(n.text); chosen && (c.attrs["preprocess"] == nil || c.attrs["preprocess"] == label) {
			c.attrs["preprocess"] = label
		} else {
			c.fail(n.problem("the rewriter %s needs a driver that holds all of this list and prints source text. Name it with: # gazelle:resolve dune %[1]s LABEL", n.text))
		}
	}
	if c.attrs["preprocess"] != nil {
		c.attrs["preprocess_args"] = slices.DeleteFunc(args, func(arg string) bool { return arg == "--" })
	}
}
