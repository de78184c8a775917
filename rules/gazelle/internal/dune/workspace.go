// Package dune reads a workspace's dune files, and gives the Bazel rules that stand for them.
//
//	(library (name foo) (libraries str))   ⇒   ml_library(name = "foo", namespace = "Foo", deps = ["@rules_ml//lib:str"])
//
// It reads them as dune does for a release. What it cannot translate is a Problem, and a
// rule that cannot build for one is tagged "manual", with all that need it.
package dune

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/imports"
)

// Tag marks the rules that come from a dune file.
const Tag = "dune"

// Workspace is all the dune projects under one root. Its paths are relative to that, which is ".".
type Workspace struct {
	files   fs.FS
	folders map[string]*folder
	// named lists the libraries and programs by their names, and the latter also by their paths.
	libraries, programs map[string][]*component
}

// project is the tree under a dune-project, or under a dune file that has none above it.
type project struct {
	version string
	// translated and written say that its BUILD files have ML rules with our Tag, and without.
	translated, written bool
}

// folder is one in a project.
type folder struct {
	path    string
	project *project
	// owner is the folder whose package has the files: this one, or one above that includes its subfolders.
	owner *folder
	// ignored is set if dune reads nothing here, and vendored if it shows no warning.
	ignored, vendored bool
	// flags are what :standard stands for.
	flags []*node

	hasDune, includesSubfolders bool
	// unreadable is set if a dune file is malformed.
	unreadable bool
	// onDisk lists the files and stanzas has the contents of the dune files, those of included subfolders too.
	onDisk     []string
	stanzas    []stanza
	components []*component
	problems   []*Problem
	translation
}

// stanza is an item of the dune file in the subfolder dir.
type stanza struct {
	*node
	dir string
}

// Read finds the projects. Files that cannot be read are problems of their folders.
func Read(files fs.FS) *Workspace {
	w := &Workspace{files: files, folders: map[string]*folder{}, libraries: map[string][]*component{}, programs: map[string][]*component{}}
	var order []*folder
	w.walk(&folder{path: "."}, &order)
	for _, f := range order {
		w.declare(f)
	}
	for _, f := range order {
		w.findTested(f)
	}
	return w
}

// walk reads a folder, which has what it inherits, and those below it.
func (w *Workspace) walk(f *folder, order *[]*folder) {
	entries, _ := fs.ReadDir(w.files, f.path) // Gazelle reports a folder that cannot be read.
	has := func(name string) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == name && !e.IsDir() })
	}
	if !f.ignored && (has("dune-project") || has("dune") && f.project == nil) {
		f.project, f.owner, f.flags = &project{}, nil, nil
		if has("dune-project") {
			settings := &node{items: append([]*node{{}}, w.read(f, path.Join(f.path, "dune-project"), 0)...)}
			f.project.version, f.unreadable = settings.value("version"), false
		}
	}
	if f.owner == nil {
		f.owner = f
	}
	var stanzas []*node
	if f.project != nil {
		w.folders[f.path] = f
	}
	if f.project != nil && !f.ignored {
		if *order = append(*order, f); has("dune") {
			f.owner.hasDune, stanzas = true, w.read(f.owner, path.Join(f.path, "dune"), 0)
		}
		w.take(f, entries, stanzas)
	}
	for _, e := range entries {
		if !e.IsDir() || strings.HasPrefix(e.Name(), ".") {
			continue
		}
		sub := &folder{
			path: path.Join(f.path, e.Name()), project: f.project, flags: f.flags,
			ignored:  f.ignored || f.project != nil && ignores(stanzas, e.Name()),
			vendored: f.vendored || selects(stanzas, "vendored_dirs", e.Name()),
		}
		if f.owner.includesSubfolders {
			sub.owner = f.owner
		}
		w.walk(sub, order)
	}
}

var (
	mlRule  = regexp.MustCompile(`(?m)^ml_(library|binary|test)\(`)
	ourRule = regexp.MustCompile(`tags = \[[^\]]*"` + Tag + `"`)
)

// take gives a folder's files and stanzas to its owner.
func (w *Workspace) take(f *folder, entries []fs.DirEntry, stanzas []*node) {
	dir := path.Join(".", strings.TrimPrefix(strings.TrimPrefix(f.path+"/", f.owner.path+"/"), "/"))
	for _, e := range entries {
		if e.Name() == "BUILD" || e.Name() == "BUILD.bazel" {
			text, _ := fs.ReadFile(w.files, path.Join(f.path, e.Name())) // Gazelle reports that too.
			f.project.translated = f.project.translated || ourRule.Match(text)
			f.project.written = f.project.written || mlRule.Match(text)
		} else if !e.IsDir() {
			f.owner.onDisk = append(f.owner.onDisk, path.Join(dir, e.Name()))
		}
	}
	for _, s := range stanzas {
		switch mode := s.rest(); s.head() {
		case "env":
			f.flags = f.environment(s)
		case "include_subdirs":
			if len(mode) == 1 && mode[0].text == "unqualified" {
				f.includesSubfolders = true
			} else if len(mode) != 1 || mode[0].text != "no" || f.owner != f {
				f.owner.report(s.problem("of include_subdirs, only unqualified is translated"))
			}
		default:
			f.owner.stanzas = append(f.owner.stanzas, stanza{s, dir})
		}
	}
}

// maxIncludes bounds a chain of included files.
const maxIncludes = 16

// read returns the stanzas of a file, with those of the files that it includes.
func (w *Workspace) read(f *folder, file string, depth int) (stanzas []*node) {
	data, err := fs.ReadFile(w.files, file)
	var text string
	if err == nil {
		text, err = imports.Text(file, data)
	}
	nodes, fault := parse(file, text)
	if err != nil {
		fault = &Problem{file, 1, err.Error()}
	}
	if fault != nil {
		f.unreadable = true
		f.report(fault)
	}
	for _, n := range nodes {
		switch {
		case n.head() == "":
			f.unreadable = true
			f.report(n.problem("a stanza, such as (library ...), should be here"))
		case n.head() != "include" || len(n.rest()) != 1:
			stanzas = append(stanzas, n)
		case depth == maxIncludes:
			f.unreadable = true
			f.report(n.problem("the files include each other"))
		case !f.unreadable:
			stanzas = append(stanzas, w.read(f, path.Join(path.Dir(file), n.rest()[0].text), depth+1)...)
		}
	}
	return stanzas
}

func (f *folder) report(p *Problem) {
	if !slices.ContainsFunc(f.problems, func(known *Problem) bool { return *known == *p }) {
		f.problems = append(f.problems, p)
	}
}

// ignores reports whether dune reads no dune file in a subfolder.
func ignores(stanzas []*node, name string) bool {
	if selects(stanzas, "data_only_dirs", name) || selects(stanzas, "ignored_subdirs", name) {
		return true
	}
	if slices.ContainsFunc(stanzas, func(s *node) bool { return s.head() == "dirs" }) {
		return !selects(stanzas, "dirs", name)
	}
	return name[0] == '_'
}

// selects reports whether a stanza of that kind has a pattern for a subfolder.
func selects(stanzas []*node, kind, name string) bool {
	var among func(patterns []*node) bool
	among = func(patterns []*node) bool {
		if i := slices.IndexFunc(patterns, isMinus); i >= 0 {
			return among(patterns[:i]) && !among(patterns[i+1:])
		}
		return slices.ContainsFunc(patterns, func(p *node) bool {
			return among(p.items) || p.text == standard && name[0] != '_' || matches(p.text, name)
		})
	}
	return slices.ContainsFunc(stanzas, func(s *node) bool { return s.head() == kind && among(s.rest()) })
}

// Covers reports whether a folder is in a project whose ML rules come from its dune files. One that
// had ML rules before it was ever translated keeps to those, unless it is forced.
func (w *Workspace) Covers(dir string, forced bool) bool {
	f := w.folders[dir]
	return f != nil && (forced || f.project.translated || !f.project.written)
}

// Describes reports whether a dune file says what becomes of a folder's ML files.
func (w *Workspace) Describes(dir string) bool { return w.folders[dir].owner.hasDune }

// Ignores reports whether dune builds nothing in a folder.
func (w *Workspace) Ignores(dir string) bool { return w.folders[dir].ignored }
