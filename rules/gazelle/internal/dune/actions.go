package dune

import (
	"path"
	"slices"
	"strings"
)

// sourceMark is what `preprocess_args` calls the source.
const sourceMark = "{src}"

// action translates the words of one, and gathers the files that they name.
type action struct {
	*translator
	*needs
	folder *folder
	dir    string
	// bound gives the files that each variable stands for.
	bound         map[string][]string
	inputs, tools []string
	// spell gives the word for a file of the package.
	spell func(file string) string
}

// newAction begins one of the stanza s, with a field that lists what it reads.
func (t *translator) newAction(f *folder, s stanza, deps *node, n *needs) *action {
	a := &action{translator: t, needs: n, folder: f, dir: s.dir, bound: map[string][]string{}, spell: asItIs}
	a.bound["deps"] = a.dependencies(deps.rest())
	return a
}

func (a *action) dependencies(written []*node) (files []string) {
	for _, n := range written {
		switch kind, args := n.head(), n.rest(); {
		case strings.HasPrefix(kind, ":"):
			a.bound[kind[1:]] = a.dependencies(args)
			files = append(files, a.bound[kind[1:]]...)
		case kind == "file":
			files = append(files, a.dependencies(args)...)
		case (kind == "glob_files" || kind == "source_tree") && len(args) == 1:
			pattern := path.Join(a.dir, args[0].text)
			if kind == "source_tree" {
				pattern += "/**"
			}
			found, inside := a.glob(a.folder, pattern)
			if files, a.inputs = append(files, found...), append(a.inputs, found...); !inside {
				a.fail(n.problem("files of another package are not translated"))
			}
		case kind == "sandbox" || kind == "universe" || kind == "env_var":
		case n.isList:
			a.fail(n.problem("the dependency (%s ...) is not translated", kind))
		case a.program(n.text) != nil:
			files = append(files, n.text)
		default:
			name, fault := a.folder.expand(n, nil)
			a.fail(fault)
			files = append(files, a.input(n, name))
		}
	}
	return files
}

// input notes a file that the action reads, and gives its path in the package.
func (a *action) input(at *node, name string) string {
	file := path.Join(a.dir, name)
	if found, inside := a.glob(a.folder, file); !inside || path.IsAbs(name) {
		a.fail(at.problem("the file %s is outside this package, which is not translated", name))
	} else if generator := a.folder.generators[file]; generator != nil {
		a.inputs, a.others = append(a.inputs, file), append(a.others, generator)
	} else if len(found) == 0 {
		a.fail(at.problem("no file or translated rule gives %s", name))
	} else {
		a.inputs = append(a.inputs, file)
	}
	return file
}

// program finds the one of the workspace that a word names, or gives nil.
func (a *action) program(word string) *component {
	if v := variable.FindStringSubmatch(word); v != nil && v[0] == word {
		kind, name, qualified := strings.Cut(v[1], ":")
		if files := a.bound[kind]; !qualified && len(files) == 1 {
			word = files[0]
		} else if kind == "exe" || kind == "dep" || kind == "bin" {
			word = name
		}
	}
	if strings.HasSuffix(word, ".exe") {
		word = path.Join(a.folder.path, a.dir, word)
	}
	return pick(a.programs[word], a.folder)
}

// tool returns the label of the program that a word names.
func (a *action) tool(n *node) any {
	name := strings.TrimSuffix(strings.TrimPrefix(n.text, "%{bin:"), "}")
	if label, chosen := a.resolve(name); chosen {
		return label
	}
	if c := a.program(n.text); c != nil && !isTest(c) {
		a.others = append(a.others, &c.needs)
		return c.folder.label(c.target, a.folder)
	}
	a.fail(n.problem("the program %s is not in this workspace. If a rule builds it, write: # gazelle:resolve dune %[1]s LABEL", name))
	return nil
}

// words expands some. A variable for several files gives a word for each, and a word that is the name of an input stands for it.
func (a *action) words(written []*node) (words []string) {
	for _, n := range written {
		files := a.bound[strings.TrimSuffix(strings.TrimPrefix(n.text, "%{"), "}")]
		if file := path.Join(a.dir, n.text); slices.Contains(a.inputs, file) || slices.Contains(a.bound["targets"], file) {
			files = []string{file}
		} else if files == nil || !strings.HasPrefix(n.text, "%{") {
			words = append(words, a.word(n))
			continue
		}
		for _, file := range files {
			words = append(words, a.spell(file))
		}
	}
	return words
}

func (a *action) word(n *node) string {
	text, fault := a.folder.expand(n, func(name string) (string, bool) {
		if file, is := strings.CutPrefix(name, "dep:"); is {
			return a.spell(a.input(n, file)), true
		}
		files, known := a.bound[name]
		if name == "input-file" {
			return sourceMark, known
		}
		if len(files) != 1 {
			return "", false
		}
		return a.spell(files[0]), true
	})
	a.fail(fault)
	return text
}

// These stand around a label in a word, until the word is quoted.
const openMark, closeMark = "\x01", "\x02"

func marked(label string) string { return openMark + label + closeMark }

// quoted makes one word of a genrule's command.
func quoted(word string) string {
	if label := strings.Trim(word, openMark+closeMark); word == marked(label) && !strings.Contains(label, openMark) {
		return "$(execpath " + label + ")"
	}
	return "'" + strings.NewReplacer("'", `'\''`, "$", "$$", openMark, "'$(execpath ", closeMark, ")'").Replace(word) + "'"
}

// shell gives the command of a genrule that does what the action does.
func (a *action) shell(n *node) string {
	args := n.rest()
	joined := func(written []*node) string {
		var words []string
		for _, word := range a.words(written) {
			words = append(words, quoted(word))
		}
		return strings.Join(words, " ")
	}
	reads := func(written []*node) string {
		for _, file := range written {
			if !strings.Contains(file.text, "%{") {
				a.input(file, file.text)
			}
		}
		return joined(written)
	}
	switch kind := n.head(); {
	case kind == "progn" && len(args) > 0:
		var steps []string
		for _, step := range args {
			steps = append(steps, a.shell(step))
		}
		return "{ " + strings.Join(steps, " && ") + "; }"
	case kind == "echo" && len(args) > 0:
		return "printf '%s" + strings.Repeat(" %s", len(args)-1) + "' " + joined(args)
	case kind == "cat" && len(args) > 0:
		return "cat " + reads(args)
	case (kind == "copy" || kind == "copy#") && len(args) == 2:
		return "cat " + reads(args[:1]) + " > " + joined(args[1:])
	case kind == "write-file" && len(args) == 2:
		return "printf %s " + joined(args[1:]) + " > " + joined(args[:1])
	case kind == "with-stdout-to" && len(args) == 2:
		return a.shell(args[1]) + " > " + joined(args[:1])
	case kind == "with-stdin-from" && len(args) == 2:
		return a.shell(args[1]) + " < " + reads(args[:1])
	case kind == "run" && len(args) > 0:
		label, found := a.tool(args[0]).(string)
		if found {
			a.tools = append(a.tools, label)
		}
		return strings.TrimSpace("$(execpath " + label + ") " + joined(args[1:]))
	default:
		a.fail(n.problem("the action (%s ...) is not translated", kind))
		return ""
	}
}
