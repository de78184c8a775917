// Package editors tells editors' tools of a Bazel workspace. Each folder of sources gets
//
//	.merlin       the interfaces of its dependencies, which the machine's ocamlc compiles
//	_CoqProject   the folders of the .vo files that Bazel has built
//
// Merlin reads only interfaces from its own version of OCaml, so no action could make those.
package editors

import (
	"errors"
	"io/fs"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/toolchain/coq/source"
)

// Target is what rules/private/editors.bzl says of one. Its paths are those of actions.
type Target struct {
	Label string
	Srcs  []string

	// Texts has, for each ML source, what is compiled: its preprocessor's output, if it has one.
	Texts, Deps, Opens, Warnings []string
	Namespace                    string
	// Installed marks a library that OCaml has too.
	Installed bool

	// CoqOwn and CoqLoads give the folders of its own modules and of the others, each with its logical path.
	CoqOwn, CoqLoads [][2]string
	CoqFlags         []string
}

// Workspace is some targets, and where Bazel keeps their files.
type Workspace struct {
	Root, OutputBase, ExecutionRoot string
	Targets                         map[string]*Target
}

// locate makes the path of an action absolute.
func (w *Workspace) locate(path string) string {
	switch first, _, _ := strings.Cut(path, "/"); first {
	case "bazel-out":
		return filepath.Join(w.ExecutionRoot, path)
	case "external":
		return filepath.Join(w.OutputBase, path)
	default:
		return filepath.Join(w.Root, path)
	}
}

// folders lists those of the workspace in which a target's sources are edited. Its package counts, for its grammars.
func (w *Workspace) folders(t *Target) (dirs []string) {
	if pkg, own := strings.CutPrefix(strings.TrimLeft(t.Label, "@"), "//"); own && len(t.Srcs) > 0 {
		dirs = append(dirs, filepath.Join(w.Root, pkg[:strings.LastIndex(pkg, ":")]))
	}
	for _, src := range t.Srcs {
		if !strings.HasPrefix(src, "bazel-out/") && !strings.HasPrefix(src, "external/") {
			dirs = append(dirs, filepath.Dir(w.locate(src)))
		}
	}
	return dirs
}

// Write compiles the interfaces and writes the files.
func (w *Workspace) Write(ocamlc string) error {
	files := map[string][]string{}
	add := func(t *Target, name string, lines []string) {
		for _, dir := range w.folders(t) {
			path := filepath.Join(dir, name)
			for _, line := range lines {
				if !slices.Contains(files[path], line) {
					files[path] = append(files[path], line)
				}
			}
		}
	}
	m := &merlin{Workspace: w, ocamlc: ocamlc, compiled: map[*Target]bool{}}
	for _, label := range slices.Sorted(maps.Keys(w.Targets)) {
		switch t := w.Targets[label]; {
		case len(t.Texts) > 0:
			add(t, ".merlin", m.settings(t))
		case slices.ContainsFunc(t.Srcs, func(src string) bool { return filepath.Ext(src) == ".v" }):
			add(t, "_CoqProject", w.coqProject(t))
		}
	}
	faults, written := []error{m.fault}, 0
	for _, path := range slices.Sorted(maps.Keys(files)) {
		switch old, err := os.ReadFile(path); {
		case err == nil && !strings.HasPrefix(string(old), source.EditorsHeader):
			log.Printf("%s is yours, and stays as it is. It would have been:\n  %s", path, strings.Join(files[path], "\n  "))
		case err == nil || errors.Is(err, fs.ErrNotExist):
			faults, written = append(faults, os.WriteFile(path, []byte(source.EditorsHeader+strings.Join(files[path], "\n")+"\n"), 0o644)), written+1
		default:
			faults = append(faults, err)
		}
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	log.Printf("files written: %d", written)
	return nil
}

func (w *Workspace) coqProject(t *Target) (lines []string) {
	quoted := func(word string) string { return `"` + word + `"` }
	for _, load := range t.CoqLoads {
		lines = append(lines, "-Q "+quoted(w.locate(load[0]))+" "+quoted(load[1]))
	}
	for _, load := range t.CoqOwn {
		lines = append(lines, "-R "+quoted(w.locate(load[0]))+" "+quoted(load[1]))
	}
	if len(t.CoqFlags) > 0 {
		lines = append(lines, "-arg "+quoted(strings.Join(t.CoqFlags, " ")))
	}
	return lines
}
