package dune

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"rules_ml/compiler/imports"
)

// module is the files of one.
type module struct {
	name string
	// srcs gives the item of srcs for each of the extensions .ml and .mli.
	srcs map[string]string
	// texts are the files in the workspace from which it comes. It is opaque if an action writes a part of it.
	texts      []string
	opaque     bool
	generators []*needs

	// named holds the modules that it names, once it has been scanned.
	named map[string]bool
}

var moduleName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_']*$`)

func capitalized(name string) string {
	first := min(1, len(name))
	return strings.ToUpper(name[:first]) + name[first:]
}

func stem(file string) string { return strings.TrimSuffix(path.Base(file), path.Ext(file)) }

// provide makes an item of srcs give a file. It returns the file's module, or nil if it is of none.
func (f *folder) provide(file, item string) *module {
	name, extension := capitalized(stem(file)), path.Ext(file)
	if extension != ".ml" && extension != ".mli" || !moduleName.MatchString(name) {
		return nil
	}
	if f.modules[name] == nil {
		f.modules[name] = &module{name: name, srcs: map[string]string{}}
	}
	f.modules[name].srcs[extension] = item
	return f.modules[name]
}

// provideText adds a source that is in the workspace, unless a generator writes one of that name.
func (f *folder) provideText(file string) {
	if m := f.modules[capitalized(stem(file))]; m != nil && m.srcs[path.Ext(file)] != "" {
		return
	}
	if m := f.provide(file, file); m != nil {
		m.texts = append(m.texts, path.Join(f.path, file))
	}
}

// namedBy returns the modules that m names, and whether that is all of them.
func (t *translator) namedBy(m *module) (names map[string]bool, known bool) {
	if m.named != nil {
		return m.named, !m.opaque
	}
	m.named = map[string]bool{}
	for _, file := range m.texts {
		data, err := fs.ReadFile(t.files, file)
		var found []string
		if err == nil && (path.Ext(file) == ".ml" || path.Ext(file) == ".mli") {
			found, err = imports.Scan(file, data)
		} else if err == nil {
			var grammar imports.Grammar
			grammar, err = imports.ScanGrammar(file, data)
			found = grammar.Modules
		}
		// A fault is for the compiler to report, and a preprocessor may take it away.
		m.opaque = m.opaque || err != nil
		for _, name := range found {
			m.named[name] = true
		}
	}
	return m.named, !m.opaque
}

var grammars = map[string]struct {
	kind, extension string
	outputs         []string
}{
	"ocamllex":  {"ml_lex", ".mll", []string{".ml"}},
	"ocamlyacc": {"ml_yacc", ".mly", []string{".ml", ".mli"}},
	"menhir":    {"ml_menhir", ".mly", []string{".ml", ".mli"}},
}

// addGrammars gives a rule to each grammar of a stanza.
func (t *translator) addGrammars(f *folder, s stanza) {
	generator, names, n := grammars[s.head()], s.rest(), &needs{owner: f}
	if s.field("modules") != nil {
		names = s.field("modules").rest()
	}
	words, fault := orderedSet(s.field("flags").rest(), nil, asItIs)
	n.fail(fault)
	var flags []string
	for _, word := range words {
		flag, fault := f.expand(word, nil)
		if n.fail(fault); flag != "--infer" { // Menhir would run ocamlc.
			flags = append(flags, flag)
		}
	}
	if merged := s.field("merge_into"); merged != nil {
		n.fail(merged.problem("merge_into is not translated: ml_menhir reads one grammar"))
		if m := f.provide(s.value("merge_into")+".ml", ""); m != nil {
			m.opaque, m.generators = true, append(m.generators, n)
		}
		return
	}
	for _, name := range names {
		file := path.Join(s.dir, name.text+generator.extension)
		if !moduleName.MatchString(name.text) || !slices.Contains(f.onDisk, file) && f.generators[file] == nil {
			f.report(name.problem("there is no grammar %s", file))
			continue
		}
		target := t.freeName(f, name.text+"_"+generator.extension[1:], true)
		f.add(generator.kind, target, map[string]any{"src": file, "flags": flags}, n)
		if made := f.generators[file]; made != nil {
			n.others = append(n.others, made)
		}
		var m *module
		for _, output := range generator.outputs {
			m = f.provide(name.text+output, ":"+target)
		}
		m.texts, m.generators = append(m.texts, path.Join(f.path, file)), append(m.generators, n)
	}
}

// copyFiles takes in the sources that a stanza copies, which must be in the same package.
func (t *translator) copyFiles(f *folder, s stanza) {
	pattern := s.value("files")
	if len(s.rest()) == 1 && pattern == "" {
		pattern = s.rest()[0].text
	}
	files, inside := t.glob(f, path.Join(s.dir, pattern))
	if !inside || strings.Contains(pattern, "%{") {
		f.incomplete.fail(s.problem("copying files from another package is not translated"))
	}
	for _, file := range files {
		if path.Ext(file) != ".ml" && path.Ext(file) != ".mli" {
			f.report(s.problem("of the files that are copied, only .ml and .mli are translated"))
		}
		f.provideText(file)
	}
}

// glob returns the files of f's package that match, and whether no others do.
func (t *translator) glob(f *folder, pattern string) (files []string, inside bool) {
	here, err := fs.Sub(t.files, f.path)
	if err == nil {
		files, err = doublestar.Glob(here, pattern, doublestar.WithFilesOnly())
	}
	all := len(files)
	files = slices.DeleteFunc(files, func(file string) bool { return !t.inPackage(f, file) })
	return files, err == nil && len(files) == all && t.inPackage(f, pattern)
}

// inPackage reports whether a path from f stays out of the folders that other dune files make packages of.
func (t *translator) inPackage(f *folder, file string) bool {
	if !fs.ValidPath(file) {
		return false
	}
	for dir := path.Dir(file); dir != "."; dir = path.Dir(dir) {
		if other := t.folders[path.Join(f.path, dir)]; other != nil && other.owner != f && other.owner.hasDune {
			return false
		}
	}
	return true
}
