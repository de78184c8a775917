//go:build consumer

package consumer

import (
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// files maps paths to contents.
type files map[string]string

// A workspace is a scratch folder with its own Bazel server.
type workspace struct {
	root, outputBase string
	env              []string // added to ours
}

func newWorkspace(t *testing.T, contents files) *workspace {
	t.Helper()
	scratch := t.TempDir()
	w := &workspace{root: filepath.Join(scratch, "workspace"), outputBase: filepath.Join(scratch, "output")}
	t.Cleanup(w.expunge)
	w.write(t, contents)
	return w
}

// copyOfExample returns a workspace with the files of a folder of examples/.
func copyOfExample(t *testing.T, name string) *workspace {
	t.Helper()
	example := filepath.Join(checkout, "examples", name)
	list := exec.Command("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")
	list.Dir = example
	paths, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	contents := files{}
	for path := range strings.SplitSeq(strings.TrimSuffix(string(paths), "\x00"), "\x00") {
		contents[path] = read(t, example, path)
	}
	return newWorkspace(t, contents)
}

func (w *workspace) expunge() { _ = w.command("clean", "--expunge").Run() }

func (w *workspace) save(contents files) (err error) {
	for path, text := range contents {
		path = filepath.Join(w.root, path)
		mode := os.FileMode(0o644)
		if strings.HasPrefix(text, "#!") {
			mode = 0o755
		}
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), mode))
	}
	return err
}

func (w *workspace) write(t *testing.T, contents files) {
	t.Helper()
	if err := w.save(contents); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func (w *workspace) command(args ...string) *exec.Cmd {
	// These servers live too briefly for Java's optimising compiler to pay.
	startup := []string{"--nohome_rc", "--output_base=" + w.outputBase, "--max_idle_secs=600", "--host_jvm_args=-XX:TieredStopAtLevel=1"}
	command := exec.Command(filepath.Join(checkout, "bazelw"), append(startup, args...)...)
	command.Dir = w.root
	command.Env = append(command.Environ(), w.env...)
	return command
}

// try runs Bazel, and returns its standard output, and all that it printed.
func (w *workspace) try(args ...string) (stdout, all string, err error) {
	var out, messages strings.Builder
	command := w.command(args...)
	command.Stdout, command.Stderr = &out, &messages
	err = command.Run()
	return out.String(), out.String() + messages.String(), err
}

// bazel runs a command that must succeed, and returns its standard output.
func (w *workspace) bazel(t *testing.T, args ...string) string {
	t.Helper()
	stdout, all, err := w.try(args...)
	if err != nil {
		t.Fatalf("bazel %s: %v\n%s", strings.Join(args, " "), err, all)
	}
	return stdout
}

// fails runs a command that must fail, and returns all that it printed.
func (w *workspace) fails(t *testing.T, args ...string) string {
	t.Helper()
	_, all, err := w.try(args...)
	if err == nil {
		t.Fatalf("bazel %s succeeded:\n%s", strings.Join(args, " "), all)
	}
	return all
}

// A spawn is an entry of Bazel's execution log: a process that ran, or came from a disk or remote cache.
type spawn struct {
	Mnemonic      string
	TargetLabel   string
	CacheHit      bool
	ActualOutputs []struct {
		Path   string
		Digest struct{ Hash string }
	}
}

// spawns runs a command that must succeed, and returns its execution log.
func (w *workspace) spawns(t *testing.T, args ...string) (log []spawn) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "log.json")
	w.bazel(t, append(slices.Clone(args), "--execution_log_json_file="+path)...)
	for decoder := json.NewDecoder(strings.NewReader(read(t, path))); ; {
		var s spawn
		if err := decoder.Decode(&s); err == io.EOF {
			return log
		} else if err != nil {
			t.Fatal(err)
		}
		log = append(log, s)
	}
}

// released returns the path of a file of the release archive, as the shared workspace has unpacked it.
func released(t *testing.T, path string) string {
	t.Helper()
	shared.bazel(t, "query", "@rules_ml//toolchain/host:mlc")
	return filepath.Join(shared.outputBase, "external/rules_ml", path)
}

func mustContain(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func mustEqual(t *testing.T, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}
