// Package serial reads what a program on a bare board sends through its serial port. That one
// stream carries both outputs and the exit code: runtime/bare/serial.cm writes it.
//
//	a b ff 02 c ff 01 d ff ff ff 00 03   ⇒   "abd\xff" on standard output, "c" on standard error, exit code 3
package serial

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// What may follow an escape.
const (
	exitMark   = 0
	stdoutMark = 1
	stderrMark = 2
	escape     = 0xff
)

// ErrCut says that the stream ended before the program did.
var ErrCut = errors.New("the board's serial port closed before the program ended")

// Decode copies the outputs as they come, and returns the exit code as soon as that does.
func Decode(port io.Reader, stdout, stderr io.Writer) (code int, err error) {
	in, out := bufio.NewReader(port), bufio.NewWriter(stdout)
	defer func() { err = errors.Join(err, out.Flush()) }()
	next := func() (byte, error) {
		if in.Buffered() == 0 {
			if err := out.Flush(); err != nil {
				return 0, err
			}
		}
		b, err := in.ReadByte()
		if errors.Is(err, io.EOF) {
			err = ErrCut
		}
		return b, err
	}
	for {
		b, err := next()
		escaped := err == nil && b == escape
		if escaped {
			b, err = next()
		}
		switch {
		case err != nil:
		case !escaped || b == escape:
			err = out.WriteByte(b)
		case b == exitMark:
			b, err = next()
			return int(b), err
		case b == stdoutMark || b == stderrMark:
			err = out.Flush()
			out.Reset([]io.Writer{stdoutMark: stdout, stderrMark: stderr}[b])
		default:
			err = fmt.Errorf("the board's serial port sent the unknown mark %#x", b)
		}
		if err != nil {
			return 0, err
		}
	}
}
