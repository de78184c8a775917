// Package harness runs ML programs through the real mlc, binutils and qemu, and
// compares what they do with what OCaml does.
//
//	func TestPrograms(t *testing.T) { harness.RunFolder(t, "testdata") }
//
// It builds mlc from the work tree, unless the variable MLC names one. The other
// tools are found as mlc finds them.
package harness

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"
)

// Root returns the repository's folder, which under Bazel the variable ML_ROOT names.
var Root = sync.OnceValues(func() (string, error) {
	if root := os.Getenv("ML_ROOT"); root != "" {
		return root, nil
	}
	goMod, err := goCommand("env", "GOMOD")
	return filepath.Dir(goMod), err
})

// Compiler returns the path of mlc.
var Compiler = sync.OnceValues(func() (string, error) {
	if path := os.Getenv("MLC"); path != "" {
		return filepath.Abs(path)
	}
	root, err := Root()
	if err != nil {
		return "", err
	}
	// The go command reuses a test's result until a file that the test looked at changes.
	for _, folder := range []string{"compiler", "lib", "runtime", "proto"} {
		err = errors.Join(err, filepath.WalkDir(filepath.Join(root, folder), func(_ string, _ fs.DirEntry, err error) error { return err }))
	}
	if err != nil {
		return "", err
	}
	return goCommand("tool", "-n", "mlc")
})

func goCommand(args ...string) (string, error) {
	result, err := Command{Args: append([]string{"go"}, args...)}.Succeed()
	return strings.TrimSpace(result.Stdout), err
}

// Emulator returns the command that runs PowerPC executables.
func Emulator() string { return cmp.Or(os.Getenv("ML_EMULATOR"), "qemu-ppc") }

// Command is a process to run.
type Command struct {
	Args []string
	// Dir is the working folder, if not ours. Env holds "NAME=value" additions to our environment.
	Dir   string
	Env   []string
	Stdin string
}

// Result is what a process did. Exit is negative if a signal killed it.
type Result struct {
	Stdout, Stderr string
	Exit           int
	// Elapsed is by the clock. CPU and PeakBytes cover the process and its children.
	Elapsed, CPU time.Duration
	PeakBytes    int64
}

// patience ends a process that hangs. It is no measure of speed.
const patience = 10 * time.Minute

// Run runs c to its end. It is an error only if c cannot start, or hangs.
func (c Command) Run() (Result, error) {
	limit, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	process := exec.CommandContext(limit, c.Args[0], c.Args[1:]...)
	var stdout, stderr bytes.Buffer
	process.Dir, process.Stdin, process.Stdout, process.Stderr = c.Dir, strings.NewReader(c.Stdin), &stdout, &stderr
	process.Env = append(process.Environ(), c.Env...)
	start := time.Now()
	err := process.Run()
	if process.ProcessState == nil || limit.Err() != nil {
		return Result{}, fmt.Errorf("%s: %w", c, errors.Join(limit.Err(), err))
	}
	state := process.ProcessState
	result := Result{
		Stdout: stdout.String(), Stderr: stderr.String(), Exit: state.ExitCode(),
		Elapsed: time.Since(start), CPU: state.UserTime() + state.SystemTime(),
	}
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		result.PeakBytes = usage.Maxrss << 10
	}
	return result, nil
}

// Succeed runs c, and takes any exit code but 0 for an error.
func (c Command) Succeed() (Result, error) {
	result, err := c.Run()
	if err == nil && result.Exit != 0 {
		err = fmt.Errorf("%s: exit code %d\n%s", c, result.Exit, clip(result.Stderr))
	}
	return result, err
}

func (c Command) String() string {
	return strings.Join(append(c.Env[:len(c.Env):len(c.Env)], c.Args...), " ")
}

// Mlc returns the command that runs mlc in dir.
func Mlc(dir string, args ...string) (Command, error) {
	mlc, err := Compiler()
	return Command{Args: append([]string{mlc}, args...), Dir: dir}, err
}

func clip(text string) string {
	const most = 2000
	if len(text) > most {
		return text[:most] + "..."
	}
	return text
}
