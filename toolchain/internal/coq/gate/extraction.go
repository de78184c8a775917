package gate

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"

	"rules_ml/toolchain/internal/coq"
)

// An Extraction is a coq_extraction's own modules, and the files to keep of those that they wrote.
type Extraction struct {
	Modules []string
	Outputs []coq.Source // Name is the path in the package
	Lenient bool         // it only warns
}

// Extraction writes the outputs, unless a library holds an admitted proof or the code would reach an unrealised axiom.
func (g *Gate) Extraction(e Extraction, messages io.Writer) error {
	if err := g.readReports(); err != nil {
		return err
	}
	kept, err := g.choose(e, messages)
	if err != nil {
		return err
	}
	findings, err := g.unrealised(e.Modules, kept)
	if err != nil {
		return err
	}
	for _, module := range g.Modules {
		for _, fact := range g.reports[module.Name].Unproved {
			findings = append(findings, finding{fact, g.mentions(fact.Name)})
		}
	}
	if findings = slices.DeleteFunc(findings, func(f finding) bool { return g.allows(f.Name) }); len(findings) > 0 {
		message := "the extraction rests on what is not proved or not realised:\n" + describe(findings)
		if !e.Lenient {
			return errors.New(message)
		}
		_, _ = fmt.Fprintf(messages, "Warning: %s\nThis is an error in a target that has `deps` or `allowed_axioms`.\n", message)
	}
	for i, output := range e.Outputs {
		if err := coq.WriteFile(output.Path, kept[i].Text); err != nil {
			return err
		}
	}
	return nil
}

// choose returns the file for each output: the one at its path, or else the only one with its base name.
func (g *Gate) choose(e Extraction, messages io.Writer) ([]coq.Extracted, error) {
	// If two modules write one file, one that requires the other wins, as it would in one folder.
	modules := slices.Clone(e.Modules)
	slices.SortStableFunc(modules, func(a, b string) int { return cmp.Compare(len(g.reports[a].Loaded), len(g.reports[b].Loaded)) })
	written, writers := map[string]coq.Extracted{}, map[string]string{}
	for _, module := range modules {
		for _, file := range g.reports[module].Extracted {
			if old, ok := written[file.Path]; ok && !slices.Equal(old.Text, file.Text) {
				_, _ = fmt.Fprintf(messages, "Warning: the %s that %s extracts replaces that of %s.\n", file.Path, module, writers[file.Path])
			}
			written[file.Path], writers[file.Path] = file, module
		}
	}
	paths := slices.Sorted(maps.Keys(written))
	var kept []coq.Extracted
	for _, output := range e.Outputs {
		found := []string{output.Name}
		if !slices.Contains(paths, output.Name) {
			found = slices.DeleteFunc(slices.Clone(paths), func(p string) bool { return path.Base(p) != path.Base(output.Name) })
		}
		switch len(found) {
		case 0:
			return nil, fmt.Errorf("`outs` names %s, but the extracted files are %v", output.Name, paths)
		case 1:
			kept = append(kept, written[found[0]])
		default:
			return nil, fmt.Errorf("`outs` names %s, which may be any of %v: give its path", output.Name, found)
		}
	}
	return kept, nil
}
