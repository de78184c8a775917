package runtime_test

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"rules_ml/tests/harness"
)

// copier is a run of the program that copies its input.
type copier struct {
	*exec.Cmd
	stderr strings.Builder
}

// startCopier takes over the file of output.
func (e executable) startCopier(t *testing.T, input io.Reader, output *os.File) *copier {
	t.Helper()
	c := &copier{Cmd: exec.Command(e[0], e[1:]...)}
	c.Stdin, c.Stdout, c.Stderr = input, output, &c.stderr
	must(t, c.Start())
	must(t, output.Close())
	return c
}

func (c *copier) finish(t *testing.T) (syscall.WaitStatus, string) {
	t.Helper()
	if err := c.Wait(); c.ProcessState == nil {
		t.Fatal(err)
	}
	return c.ProcessState.Sys().(syscall.WaitStatus), c.stderr.String()
}

// interrupt stops the program and continues it.
func (c *copier) interrupt(t *testing.T) {
	t.Helper()
	for _, signal := range []syscall.Signal{syscall.SIGSTOP, syscall.SIGCONT} {
		time.Sleep(2 * time.Millisecond)
		must(t, c.Process.Signal(signal))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func pipe(t *testing.T) (reader, writer *os.File) {
	t.Helper()
	reader, writer, err := os.Pipe()
	must(t, err)
	return reader, writer
}

func TestOutputFailsAsInOCaml(t *testing.T) {
	inEach(t, "copy", targets, func(t *testing.T, e executable) {
		line := func() io.Reader { return strings.NewReader("a line\n") }
		unread := func() *os.File {
			reader, writer := pipe(t)
			must(t, reader.Close())
			return writer
		}
		full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
		must(t, err)
		if status, stderr := e.startCopier(t, line(), full).finish(t); status.ExitStatus() != 3 || stderr != "No space left on device\n" {
			t.Errorf("a full disk gives the exit code %d and %q", status.ExitStatus(), stderr)
		}
		if status, stderr := e.startCopier(t, line(), unread()).finish(t); status.Signal() != syscall.SIGPIPE || stderr != "" {
			t.Errorf("a closed pipe gives the status %#x and %q", status, stderr)
		}
		ignoring := append(executable{"sh", "-c", `trap "" PIPE && exec "$0" "$@"`}, e...)
		if status, stderr := ignoring.startCopier(t, line(), unread()).finish(t); status.ExitStatus() != 3 || stderr != "Broken pipe\n" {
			t.Errorf("a closed pipe, with its signal ignored, gives the exit code %d and %q", status.ExitStatus(), stderr)
		}
	})
}

// dribble gives a few bytes at a time.
type dribble struct{ io.Reader }

func (d dribble) Read(buffer []byte) (int, error) {
	return d.Reader.Read(buffer[:min(len(buffer), 61)])
}

// A write that has filled part of a pipe comes back short if the writer is stopped and continued.
func TestShortTransfersAreContinued(t *testing.T) {
	var text strings.Builder
	for i := range 1000 {
		text.WriteString(strings.Repeat(string(rune('a'+i%26)), i) + "\n")
	}
	inEach(t, "copy", targets, func(t *testing.T, e executable) {
		reader, writer := pipe(t)
		c := e.startCopier(t, dribble{strings.NewReader(text.String())}, writer)
		var copied strings.Builder
		for {
			if _, err := io.CopyN(&copied, reader, 12_000); err != nil {
				break
			}
			c.interrupt(t)
		}
		if status, stderr := c.finish(t); status != 0 {
			t.Errorf("the status is %#x, with %q", status, stderr)
		}
		must(t, harness.Difference("the copy", copied.String(), text.String()))
		must(t, reader.Close())
	})
}

// A read from a socket with a time-out fails with EINTR if the reader is stopped and continued.
func TestInterruptedReadsAreRepeated(t *testing.T) {
	inEach(t, "copy", targets, func(t *testing.T, e executable) {
		ends, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
		must(t, err)
		must(t, syscall.SetsockoptTimeval(ends[0], syscall.SOL_SOCKET, syscall.SO_RCVTIMEO, &syscall.Timeval{Sec: 600}))
		theirs, ours := os.NewFile(uintptr(ends[0]), "input"), os.NewFile(uintptr(ends[1]), "feed")
		reader, writer := pipe(t)
		c := e.startCopier(t, theirs, writer)
		const line, lines = "a line\n", 50
		for range lines {
			_, err := ours.WriteString(line)
			must(t, err)
			c.interrupt(t)
		}
		must(t, errors.Join(ours.Close(), theirs.Close()))
		copied, err := io.ReadAll(reader)
		must(t, errors.Join(err, reader.Close()))
		if status, stderr := c.finish(t); status != 0 {
			t.Errorf("the status is %#x, with %q", status, stderr)
		}
		must(t, harness.Difference("the copy", string(copied), strings.Repeat(line, lines)))
	})
}
