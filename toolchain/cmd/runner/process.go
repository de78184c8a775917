package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// A process is one finished run of the program.
type process struct {
	stdout, stderr string
	duration       time.Duration
}

// execute runs the program with more variables, and judges how it ended.
func (t test) execute(ctx context.Context, exitCode int, variables ...string) result {
	var stdout, stderr strings.Builder
	command := exec.CommandContext(ctx, t.command[0], t.command[1:]...)
	command.Env = append(os.Environ(), variables...)
	command.Stdout, command.Stderr = &stdout, &stderr
	command.WaitDelay = time.Second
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
	r := result{process: process{stdout.String(), stderr.String(), time.Since(start)}}

	var status syscall.WaitStatus
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		status, _ = exit.Sys().(syscall.WaitStatus)
	}
	switch {
	case ctx.Err() != nil || status.Signaled() && status.Signal() == syscall.SIGTERM:
		return r.failed(faultTimeout, "timed out")
	case err != nil && exit == nil:
		return r.failed(faultRunner, "%v", err)
	case status.Signaled():
		return r.failed(faultCrash, "crashed with signal %d (%v)", int(status.Signal()), status.Signal())
	case status.ExitStatus() != exitCode:
		return r.failed(faultExitCode, "the exit code is %d, not %d", status.ExitStatus(), exitCode)
	}
	return r
}

func (r result) failed(kind fault, format string, args ...any) result {
	r.fault, r.message = kind, fmt.Sprintf(format, args...)
	return r
}
