package dune

import (
	"cmp"
	"maps"
	"path"
	"slices"
	"strings"
)

// Rule is one for a BUILD file. The value of an attribute is a string, a list of those or true, and none is empty.
type Rule struct {
	Kind, Name string
	Attrs      map[string]any

	needs *needs
	// of is the component whose sources it has, if any.
	of *component
}

// Package is what becomes of a folder's dune file.
type Package struct {
	Rules    []*Rule
	Problems []*Problem
	// Unreadable says that the file is malformed, so that the rules from an earlier one should stay.
	Unreadable bool
}

// translation is what is known of a folder once its stanzas have been read.
type translation struct {
	taken map[string]bool
	// modules is nil until then.
	modules map[string]*module
	// generators gives, for each file that an action writes, what that needs.
	generators map[string]*needs
	// incomplete has failed if some of the folder's modules are unknown.
	incomplete needs
	rules      []*Rule
}

type translator struct {
	*Workspace
	resolve func(name string) (label string, chosen bool)
}

// Package translates the dune file of a folder that w Covers. Resolve gives the label that the user has chosen for a library or a program.
func (w *Workspace) Package(dir string, resolve func(name string) (label string, chosen bool)) Package {
	f, t := w.folders[dir], &translator{w, resolve}
	if f.unreadable {
		return Package{Problems: f.problems, Unreadable: true}
	}
	t.translate(f)
	for _, r := range f.rules {
		if r.of != nil {
			r.Attrs["srcs"], r.Attrs["deps"], r.Attrs["opens"] = r.of.srcs(), t.deps(r.of), r.of.opens
		}
		if r.Attrs["tags"] = []string{Tag}; t.isBroken(r.needs, map[*needs]bool{}) {
			r.Attrs["tags"] = []string{Tag, "manual"}
		}
		maps.DeleteFunc(r.Attrs, func(_ string, value any) bool {
			list, isList := value.([]string)
			return isList && len(list) == 0 || !isList && (value == nil || value == "" || value == false)
		})
	}
	slices.SortStableFunc(f.problems, func(a, b *Problem) int { return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line)) })
	return Package{Rules: f.rules, Problems: f.problems}
}

func (t *translator) isBroken(n *needs, seen map[*needs]bool) bool {
	if seen[n] {
		return false
	}
	seen[n] = true
	t.translate(n.owner)
	return n.failed || slices.ContainsFunc(n.others, func(other *needs) bool { return t.isBroken(other, seen) })
}

func (c *component) srcs() (items []string) {
	for _, m := range c.modules {
		items = slices.AppendSeq(items, maps.Values(m.srcs))
	}
	return slices.DeleteFunc(sorted(items), func(item string) bool { return item == "" })
}

func (f *folder) add(kind, name string, attrs map[string]any, n *needs) *Rule {
	r := &Rule{Kind: kind, Name: name, Attrs: attrs, needs: n}
	f.rules = append(f.rules, r)
	return r
}

// idleStanzas say nothing of what is built, or have been obeyed already.
var idleStanzas = strings.Fields("install documentation dirs data_only_dirs vendored_dirs ignored_subdirs jbuild_version deprecated_library_name library")

// translate works out a folder's rules, but for what depends on other folders.
func (t *translator) translate(f *folder) {
	if f.modules != nil {
		return
	}
	f.modules, f.generators, f.incomplete.owner = map[string]*module{}, map[string]*needs{}, f
	var rules, generated, copies []stanza
	for _, s := range f.stanzas {
		switch kind := s.head(); {
		case slices.Contains(idleStanzas, kind) || slices.Contains(programStanzas, kind) || !f.enabled(s.node):
		case kind == "rule" || kind == "alias":
			rules = append(rules, s)
		case grammars[kind].kind != "":
			generated = append(generated, s)
		case kind == "copy_files" || kind == "copy_files#":
			copies = append(copies, s)
		default:
			f.report(s.problem("the stanza %s is not translated", kind))
		}
	}
	tests := t.addRules(f, rules)
	for _, s := range generated {
		t.addGrammars(f, s)
	}
	for _, file := range f.onDisk {
		f.provideText(file)
	}
	for _, s := range copies {
		t.copyFiles(f, s)
	}
	for _, c := range f.components {
		t.describe(c)
		c.others = append(c.others, &f.incomplete)
		if t.addComponent(f, c); c.body != "" {
			f.add("ml_library", c.body, c.public(), &c.needs).of = c
		}
	}
	for _, run := range tests {
		t.addTest(f, run, nil)
	}
}

func (t *translator) addComponent(f *folder, c *component) {
	if isTest(c) {
		run := test{stanza: c.stanza}
		if c.field("action") != nil {
			run.action = actionOf(c.stanza)
		}
		if slices.Contains(f.onDisk, path.Join(c.dir, c.name+".expected")) {
			run.expected = c.name + ".expected"
		}
		t.addTest(f, run, c)
		return
	}
	kind := "ml_binary"
	if c.isLibrary {
		kind = "ml_library"
	}
	f.add(kind, c.target, c.public(), &c.needs).of = c
}

// public returns the attributes of a rule for c that any package may use.
func (c *component) public() map[string]any {
	attrs := maps.Clone(c.attrs)
	attrs["visibility"] = []string{"//visibility:public"}
	return attrs
}
