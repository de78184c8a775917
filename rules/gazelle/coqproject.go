package gazelle

import (
	"io/fs"
	"log"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/imports"
	"rules_ml/toolchain/coq/source"
)

// A coqProject is a _CoqProject file. Its paths are relative to the workspace.
type coqProject struct {
	path string
	// roots gives the logical path of each folder that -Q or -R names.
	roots map[string]string
	flags []string
	// listed are the files and folders to compile. If there are none, all are.
	listed []string
}

var (
	projectWord = regexp.MustCompile(`#.*|"[^"]*"|[^\s#"]+`)
	flagWord    = regexp.MustCompile(`(?:'[^']*'|[^\s'])+`)
)

func parseCoqProject(file, text string) *coqProject {
	p := &coqProject{path: file, roots: map[string]string{}}
	var words []string
	for _, word := range projectWord.FindAllString(text, -1) {
		if word[0] != '#' {
			words = append(words, strings.Trim(word, `"`))
		}
	}
	for len(words) > 0 {
		taken := 1
		switch word := words[0]; {
		case (word == "-Q" || word == "-R") && len(words) > 2:
			p.roots[p.locate(words[1])], taken = strings.ReplaceAll(words[2], "''", ""), 3
		case word == "-arg" && len(words) > 1:
			for _, flag := range flagWord.FindAllString(words[1], -1) {
				p.flags = append(p.flags, strings.ReplaceAll(flag, "'", ""))
			}
			taken = 2
		case word == "-Q" || word == "-R" || word == "-arg":
			log.Printf("%s: the last %s lacks an argument", file, word)
			return p
		case slices.Contains([]string{"-I", "-f", "-o", "-docroot", "-generate-meta-for-package", "-native-compiler"}, word):
			taken = 2
		case len(words) > 1 && words[1] == "=": // A variable of make.
			taken = 3
		case word == "-impredicative-set":
			p.flags = append(p.flags, word)
		case isCoq(word) || path.Ext(path.Clean(word)) == "" && !strings.HasPrefix(word, "-") && !strings.Contains(word, "=") || word == ".":
			p.listed = append(p.listed, p.locate(word))
		}
		words = words[min(taken, len(words)):]
	}
	return p
}

// locate makes a path relative to the workspace. A project that dune builds names the copies of its folders.
func (p *coqProject) locate(name string) string {
	if path.IsAbs(name) {
		return name
	}
	name = strings.TrimPrefix(path.Clean(strings.ReplaceAll(name, `\`, "/"))+"/", "_build/default/")
	return path.Join(path.Dir(p.path), name)
}

// holds reports whether a folder is the project's or lies below it.
func (p *coqProject) holds(folder string) bool { return isWithin(folder, path.Dir(p.path)) }

func (p *coqProject) compiles(file string) bool {
	return len(p.listed) == 0 || slices.ContainsFunc(p.listed, func(listed string) bool { return isWithin(file, listed) })
}

func isWithin(name, folder string) bool {
	return folder == "." || strings.HasPrefix(name+"/", folder+"/")
}

// readCoqProjects finds all of a workspace's, since one may name a folder that lies beside its own. The deepest come first.
func readCoqProjects(workspace fs.FS) (projects []*coqProject) {
	_ = fs.WalkDir(workspace, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil: // Gazelle reports a folder that it cannot read.
		case entry.IsDir() && name != "." && strings.ContainsAny(entry.Name()[:1], "._"):
			return fs.SkipDir
		case entry.Name() == "_CoqProject" || entry.Name() == "_RocqProject":
			text, err := readText(workspace, name)
			if err != nil {
				log.Print(err)
			}
			if !strings.HasPrefix(text, source.EditorsHeader) {
				projects = append(projects, parseCoqProject(name, text))
			}
		}
		return nil
	})
	slices.SortStableFunc(projects, func(a, b *coqProject) int { return strings.Count(b.path, "/") - strings.Count(a.path, "/") })
	return projects
}

func readText(folder fs.FS, name string) (string, error) {
	data, err := fs.ReadFile(folder, name)
	if err != nil {
		return "", err
	}
	return imports.Text(name, data)
}

func (l *ml) coqProjects(workspace string) []*coqProject {
	if !l.projectsRead {
		l.projects, l.projectsRead = readCoqProjects(os.DirFS(workspace)), true
	}
	return l.projects
}
