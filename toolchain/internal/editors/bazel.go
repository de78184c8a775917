package editors

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"unicode"
)

// Describe has Bazel, started in dir, describe some targets and generate their sources. A source that fails to build is left out.
func Describe(bazel, dir string, patterns []string) (*Workspace, error) {
	run := func(args ...string) ([]byte, error) {
		command := exec.Command(bazel, args...)
		command.Dir, command.Stderr = dir, os.Stderr
		return command.Output()
	}
	info, err := run("info", "workspace", "output_base", "execution_root")
	if err != nil {
		return nil, fmt.Errorf("cannot run Bazel, which -bazel names: %w", err)
	}
	w := &Workspace{Targets: map[string]*Target{}}
	fields := map[string]*string{"workspace": &w.Root, "output_base": &w.OutputBase, "execution_root": &w.ExecutionRoot}
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ": "); fields[key] != nil {
			*fields[key] = onDisk("/", value)
		}
	}
	if w.Root == "" || w.OutputBase == "" || w.ExecutionRoot == "" {
		return nil, fmt.Errorf("cannot read what `%s info` printed:\n%s", bazel, info)
	}
	events := filepath.Join(w.OutputBase, "rules_ml_editors.json")
	if err := os.RemoveAll(events); err != nil {
		return nil, err
	}
	_, failure := run(append([]string{
		"build", "--keep_going", "--aspects=@rules_ml//rules/private:editors.bzl%editors", "--output_groups=editor_descriptions,editor_inputs",
		"--norun_validations", "--remote_download_outputs=toplevel", "--show_result=0", "--build_event_json_file=" + events, "--",
	}, patterns...)...)
	if err := w.readEvents(events); err != nil || len(w.Targets) == 0 {
		return nil, errors.Join(errors.New("no ML or Coq target was described"), failure, err)
	}
	if failure != nil {
		log.Print("some targets did not build, and what needs them will lack it")
	}
	return w, nil
}

// onDisk joins a folder and a path that Bazel printed. Bazel 7 takes each byte of a path for a letter of Latin-1.
func onDisk(folder, printed string) string {
	if _, err := os.Stat(filepath.Join(folder, printed)); err == nil || strings.ContainsFunc(printed, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		return filepath.Join(folder, printed)
	}
	var raw []byte
	for _, r := range printed {
		raw = append(raw, byte(r))
	}
	return filepath.Join(folder, string(raw))
}

// readEvents finds the descriptions among the files that a build reports.
func (w *Workspace) readEvents(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	for decoder := json.NewDecoder(bytes.NewReader(data)); ; {
		var event struct {
			NamedSetOfFiles struct {
				Files []struct {
					Name       string
					PathPrefix []string
				}
			}
		}
		if err := decoder.Decode(&event); err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for _, file := range event.NamedSetOfFiles.Files {
			if !strings.HasSuffix(file.Name, ".editors.json") {
				continue
			}
			if err := w.readTarget(onDisk(filepath.Join(w.ExecutionRoot, filepath.Join(file.PathPrefix...)), file.Name)); err != nil {
				return err
			}
		}
	}
}

func (w *Workspace) readTarget(path string) error {
	t := &Target{}
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, t)
	}
	w.Targets[t.Label] = t
	return err
}
