package gazelle

import (
	"log"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/imports"
)

// placeML gives an item, which stands for file, to the target that has the rest of its module, or else to the one that its name calls for.
func (p *pkg) placeML(item, file string) {
	sameModule := func(other string) bool { return moduleOf(other) == moduleOf(file) }
	for _, t := range p.targets {
		if !t.isCoq() && slices.ContainsFunc(t.files, sameModule) {
			p.add(t, item, file)
			return
		}
	}
	kind, name := libraryKind, path.Base(p.Rel)
	switch s := stem(file); {
	case strings.HasSuffix(s, "_test"):
		kind, name = testKind, s
	case s == "main" || strings.HasSuffix(s, "_main"):
		kind, name = binaryKind, s
	case p.Rel == "":
		name = "lib"
	case name == "main" || strings.HasSuffix(name, "_main") || strings.HasSuffix(name, "_test"):
		name += "_lib"
	}
	p.add(p.named(kind, name, "_ml"), item, file)
}

// scanML finds the modules that the target's files name and do not define.
func (t *target) scanML(dir string) needs {
	n := needs{modules: map[string][]string{}}
	for _, file := range t.files {
		modules, err := scanFile(filepath.Join(dir, file))
		if err != nil && !os.IsNotExist(err) {
			log.Print(err)
		}
		n.unread = n.unread || err != nil
		for module, opened := range modules {
			if before, named := n.modules[module]; named {
				opened = slices.DeleteFunc(opened, func(name string) bool { return !slices.Contains(before, name) })
			}
			n.modules[module] = opened
		}
	}
	for _, file := range t.files {
		delete(n.modules, moduleOf(file))
	}
	return n
}

func scanFile(file string) (map[string][]string, error) {
	if isGrammar(file) {
		grammar, err := scanGrammar(file)
		modules := map[string][]string{}
		for _, module := range grammar.Modules {
			modules[module] = nil
		}
		return modules, err
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	return imports.ScanOpened(file, text)
}
