package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// An execution asks for one run of the program.
type execution struct {
	exitCode  int       // that it must give
	variables []string  // added to the environment
	stdout    io.Writer // also gets the standard output, if it is set
	quiet     bool      // nothing goes to the log while it runs
}

// A process is one finished run of the program.
type process struct {
	stdout, stderr string // their ends
	unlogged       string // the end of what has not gone to the log
	duration       time.Duration
}

// outputGrace is how long the runner waits, once the program has ended, for other processes to close its output.
const outputGrace = 5 * time.Second

// execute runs the program, and judges how it ended. Output goes to the log as it comes, unless it is compared with a file.
func (t test) execute(ctx context.Context, request execution) result {
	var stdout, stderr, unlogged ending
	var outLog, errLog io.Writer = t.log, t.log
	if held := (&testLog{to: &unlogged}); request.quiet {
		outLog, errLog = held, held
	} else if t.expected != "" {
		outLog = held
	}
	command := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	command.Env = append(os.Environ(), request.variables...)
	command.Stdout = io.MultiWriter(&stdout, outLog, cmp.Or(request.stdout, io.Discard))
	command.Stderr = io.MultiWriter(&stderr, errLog)
	command.WaitDelay = outputGrace
	if t.stdin != "" {
		stdin, err := os.Open(t.stdin)
		if err != nil {
			return result{}.failed(faultRunner, "%v", err)
		}
		defer func() { _ = stdin.Close() }()
		command.Stdin = stdin
	}
	start := time.Now()
	err := command.Run()
	r := result{process: process{stdout.String(), stderr.String(), unlogged.String(), time.Since(start)}}

	var status syscall.WaitStatus
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		status, _ = exit.Sys().(syscall.WaitStatus)
	}
	switch {
	case ctx.Err() != nil || status.Signaled() && status.Signal() == syscall.SIGTERM:
		return r.failed(faultTimeout, "timed out")
	case err != nil && exit == nil && !errors.Is(err, exec.ErrWaitDelay):
		return r.failed(faultRunner, "%v", err)
	case status.Signaled():
		return r.failed(faultCrash, "crashed with signal %d (%v)", int(status.Signal()), status.Signal())
	case status.ExitStatus() != request.exitCode:
		return r.failed(faultExitCode, "the exit code is %d, not %d", status.ExitStatus(), request.exitCode)
	}
	return r
}

func (r result) failed(kind fault, format string, args ...any) result {
	r.fault, r.message = kind, fmt.Sprintf(format, args...)
	return r
}
