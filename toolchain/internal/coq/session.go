package coq

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// An Installation is a toolchain's Coq.
type Installation struct {
	Coqc, Coqchk []string // commands, of flags and paths
	Root         string   // the folder that holds the standard library and the plugins
}

// A Session is a scratch folder in which Coq runs. Coq sees its own files by relative paths, so its output holds none of the machine's.
type Session struct {
	Installation
	Scratch  string
	Folder   string   // in which Coq starts: the root of the logical path
	start    string   // the folder that an action's paths are relative to
	loadPath []string // Coq's flags
	includes []string // more of them, for coqc alone
	plugins  []string
}

// Open makes a session. The modules of its own logical path may be required without that prefix, as under -R.
func (i Installation) Open(logicalPath string, libraries Libraries) (*Session, error) {
	start, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	scratch, err := os.MkdirTemp("", "coq")
	if err != nil {
		return nil, err
	}
	// The depth keeps an Extraction "../../a.ml" in the scratch folder.
	s := &Session{Installation: i, Scratch: scratch, Folder: filepath.Join(scratch, "a/b/c/project"), start: start}
	err = errors.Join(os.MkdirAll(s.Folder, 0o755), WriteFile(s.findlibConfig(), nil), s.bind(logicalPath, libraries))
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close removes the scratch folder.
func (s *Session) Close() { _ = os.RemoveAll(s.Scratch) }

func (s *Session) findlibConfig() string { return filepath.Join(s.Scratch, "findlib.conf") }

func (s *Session) bind(logicalPath string, libraries Libraries) error {
	for _, library := range libraries.Imports {
		s.loadPath = append(s.loadPath, "-Q", s.anchor(library.Folder), library.LogicalPath)
		if library.Plugins != "" {
			s.plugins = append(s.plugins, s.anchor(library.Plugins))
			if err := s.includePlugins(s.anchor(library.Folder)); err != nil {
				return err
			}
		}
	}
	folders := map[string]string{logicalPath: s.Folder}
	for _, module := range libraries.Modules {
		if folders[module.LogicalPath] == "" {
			folders[module.LogicalPath] = filepath.Join(s.Scratch, "libraries", fmt.Sprint(len(folders)))
			s.loadPath = append(s.loadPath, "-Q", folders[module.LogicalPath], module.LogicalPath)
		}
		name := strings.TrimPrefix(module.Name, module.LogicalPath)
		link := filepath.Join(folders[module.LogicalPath], strings.ReplaceAll(name, ".", "/")+".vo")
		if err := errors.Join(os.MkdirAll(filepath.Dir(link), 0o755), os.Symlink(s.anchor(module.Object), link)); err != nil {
			return err
		}
	}
	s.loadPath = append(s.loadPath, "-R", ".", logicalPath)
	return nil
}

// includePlugins finds the plugins that lie among a library's .vo files. Coq 8.16 may ask for those by their file's name.
func (s *Session) includePlugins(folder string) error {
	return filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".cmxs" {
			s.includes = append(s.includes, "-I", filepath.Dir(path))
		}
		return err
	})
}

// Compile runs coqc.
func (s *Session) Compile(args ...string) (stdout, stderr string, err error) {
	return s.run(s.Coqc, slices.Concat(s.includes, args)...)
}

// Check runs coqchk.
func (s *Session) Check(args ...string) (stdout, stderr string, err error) {
	return s.run(s.Coqchk, args...)
}

// run gives a tool nothing of the machine's environment.
func (s *Session) run(tool []string, args ...string) (stdout, stderr string, err error) {
	words := make([]string, len(tool))
	for i, word := range tool {
		words[i] = s.anchorWord(word)
	}
	root := s.anchor(s.Root)
	command := exec.Command(words[0], slices.Concat(words[1:], s.loadPath, args)...)
	command.Dir = s.Folder
	command.Env = []string{
		"HOME=" + s.Scratch,
		"PATH=" + s.Scratch,
		"TMPDIR=" + s.Scratch,
		"XDG_DATA_DIRS=" + s.Scratch,
		"COQLIB=" + filepath.Join(root, "coq"),
		"COQCORELIB=" + filepath.Join(root, "coq-core"),
		"ROCQLIB=" + filepath.Join(root, "coq"),
		"ROCQRUNTIMELIB=" + filepath.Join(root, "rocq-runtime"),
		"OCAMLFIND_CONF=" + s.findlibConfig(),
		"OCAMLPATH=" + strings.Join(append([]string{root}, s.plugins...), string(filepath.ListSeparator)),
	}
	var out, messages bytes.Buffer
	command.Stdout, command.Stderr = &out, &messages
	err = command.Run()
	return out.String(), messages.String(), err
}

func (s *Session) anchor(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.start, path)
}

// anchorWord makes absolute a word that is a path or a list of paths, and leaves a flag alone.
func (s *Session) anchorWord(word string) string {
	if strings.HasPrefix(word, "-") || filepath.IsAbs(word) {
		return word
	}
	paths := filepath.SplitList(word)
	for i, path := range paths {
		paths[i] = s.anchor(path)
	}
	return strings.Join(paths, string(filepath.ListSeparator))
}
