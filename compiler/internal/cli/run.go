package cli

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"rules_ml/compiler/internal/binutils"
)

func runRun(c *call) (err error) {
	c.accept(programFlags...)
	c.runsProgram = true
	if err := c.parse(1, anyNumber); err != nil {
		return err
	}
	facts := c.options.Target.Facts()
	if facts.Bare && len(c.programArgs) > 0 {
		return errBoardArguments
	}
	executable, err := c.executable()
	if err != nil {
		return err
	}
	emulator, err := binutils.Emulator(facts)
	if err != nil {
		return err
	}
	if model := c.options.Model(); model != "" {
		emulator = append(emulator, "-cpu", model)
	}
	emulator = append(emulator, facts.EmulatorFlags...)
	dir, err := os.MkdirTemp("", "mlc-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, c.programName())
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		return err
	}
	if facts.Bare {
		return c.listen(emulator.Command(path))
	}
	return c.supervise(emulator.Command(append([]string{path}, c.programArgs...)...))
}

// programName is what the program finds at the end of Sys.argv.(0): its last file's name.
func (c *call) programName() string {
	last := filepath.Base(c.files[len(c.files)-1])
	return strings.TrimSuffix(last, filepath.Ext(last))
}

// supervise runs a program in mlc's stead: it has mlc's streams and gets its
// signals, and its end becomes mlc's exit code, as a shell would report it.
func (c *call) supervise(program *exec.Cmd) error {
	program.Stdin, program.Stdout, program.Stderr = c.In, c.Out, c.Err
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer close(signals)
	defer signal.Stop(signals)
	if err := program.Start(); err != nil {
		return err
	}
	go func() {
		for s := range signals {
			_ = program.Process.Signal(s) // It may have ended just now.
		}
	}()
	err := program.Wait()
	failure, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return err
	}
	if status, ok := failure.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		const signalledBase = 128
		return exitCode(signalledBase + int(status.Signal()))
	}
	return exitCode(failure.ExitCode())
}
