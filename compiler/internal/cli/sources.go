package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/pipeline"
)

func isSource(path string) bool { return slices.Contains([]string{".ml", ".mli"}, filepath.Ext(path)) }

// readSources reads the files at paths, which messages call by their display names.
func readSources(paths, display []string) ([]pipeline.Source, error) {
	sources := make([]pipeline.Source, len(paths))
	for i, path := range paths {
		if !isSource(display[i]) {
			return nil, fmt.Errorf("%s is neither a .ml nor a .mli file", display[i])
		}
		data, err := readFile(path)
		if err != nil {
			return nil, err
		}
		sources[i] = pipeline.Source{Path: display[i], Data: data}
	}
	return sources, nil
}

// sources reads the call's files, each with its namespace and its kind of ints.
func (c *call) sources() ([]pipeline.Source, error) {
	if last := len(c.files) - 1; c.namespace != "" && c.namespaces[last] != c.namespace {
		return nil, usagef("--namespace=%s is for the files after it, and there is none", c.namespace)
	}
	files := c.withInterfaces()
	var paths []string
	for _, f := range files {
		paths = append(paths, f.path)
	}
	sources, err := readSources(paths, paths)
	if err != nil {
		return nil, err
	}
	checked := map[string]bool{}
	for _, path := range *c.checkedFiles {
		if !slices.ContainsFunc(paths, func(p string) bool { return filepath.Clean(p) == filepath.Clean(path) }) {
			return nil, usagef("--checked-ints-in names %s, which is not among the files", path)
		}
		checked[filepath.Clean(path)] = true
	}
	for i, f := range files {
		sources[i].Namespace, sources[i].CheckedInts = f.namespace, c.checkedInts || checked[filepath.Clean(f.path)]
	}
	return sources, nil
}

type namedFile struct{ namespace, path string }

// withInterfaces adds the .mli that lies beside a .ml and is not named, since
// OCaml would check the module against it. It drops a file that is given twice.
func (c *call) withInterfaces() (all []namedFile) {
	seen, named := map[namedFile]bool{}, map[namedFile]bool{}
	add := func(namespace, path string) {
		if key := (namedFile{namespace, filepath.Clean(path)}); !seen[key] {
			seen[key], all = true, append(all, namedFile{namespace, path})
		}
	}
	for i, path := range c.files {
		named[namedFile{c.namespaces[i], filepath.Base(path)}] = true
	}
	for i, path := range c.files {
		if strings.HasSuffix(path, ".ml") && !named[namedFile{c.namespaces[i], filepath.Base(path) + "i"}] {
			if _, err := os.Stat(path + "i"); err == nil {
				add(c.namespaces[i], path+"i")
			}
		}
		add(c.namespaces[i], path)
	}
	return all
}
