package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/front/warn"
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

// sources reads the call's files, each with what the flags say of it.
func (c *call) sources() ([]pipeline.Source, error) {
	if last := c.settings[len(c.files)-1]; c.namespace != "" && last.namespace != c.namespace {
		return nil, usagef("--namespace=%s is for the files after it, and there is none", c.namespace)
	} else if c.opens != nil && !slices.Equal(last.opens, c.opens) {
		return nil, usagef("--open=%s is for the files after it, and there is none", c.opens[len(c.opens)-1])
	}
	paths, settings := c.withInterfaces()
	sources, err := readSources(paths, paths)
	if err != nil {
		return nil, err
	}
	checked, err := among(paths, "checked-ints-in", *c.checkedFiles)
	if err != nil {
		return nil, err
	}
	for i, s := range settings {
		sources[i].Namespace, sources[i].Opens, sources[i].CheckedInts = s.namespace, s.opens, c.checkedInts || checked[filepath.Clean(paths[i])]
	}
	if err := c.setWarnings(sources); err != nil {
		return nil, err
	}
	return sources, c.preprocess(sources)
}

// among returns the files that a flag names, as a set of clean paths. Each must be one of paths.
func among(paths []string, flag string, named []string) (map[string]bool, error) {
	found := map[string]bool{}
	for _, path := range named {
		if !slices.ContainsFunc(paths, func(p string) bool { return filepath.Clean(p) == filepath.Clean(path) }) {
			return nil, usagef("--%s names %s, which is not among the files", flag, path)
		}
		found[filepath.Clean(path)] = true
	}
	return found, nil
}

func (c *call) setWarnings(sources []pipeline.Source) error {
	var paths []string
	for _, s := range sources {
		paths = append(paths, s.Path)
	}
	extracted, err := among(paths, "extracted", *c.extractedFiles)
	for i, path := range paths {
		// The interface that Coq wrote beside an implementation goes with it.
		if sources[i].Warnings = &c.warnings; extracted[filepath.Clean(path)] || extracted[filepath.Clean(strings.TrimSuffix(path, "i"))] {
			sources[i].Warnings = new(warn.Extracted())
		}
	}
	return err
}

// withInterfaces adds the .mli that lies beside a .ml and is not named, since
// OCaml would check the module against it. It drops a file that is given twice.
func (c *call) withInterfaces() (paths []string, settings []setting) {
	type namedFile struct{ namespace, path string }
	seen, named := map[namedFile]bool{}, map[namedFile]bool{}
	add := func(s setting, path string) {
		if key := (namedFile{s.namespace, filepath.Clean(path)}); !seen[key] {
			seen[key], paths, settings = true, append(paths, path), append(settings, s)
		}
	}
	for i, path := range c.files {
		named[namedFile{c.settings[i].namespace, filepath.Base(path)}] = true
	}
	for i, path := range c.files {
		if strings.HasSuffix(path, ".ml") && !named[namedFile{c.settings[i].namespace, filepath.Base(path) + "i"}] {
			if _, err := os.Stat(path + "i"); err == nil {
				add(c.settings[i], path+"i")
			}
		}
		add(c.settings[i], path)
	}
	return paths, settings
}
