package cli

import (
	"errors"
	"fmt"
	"os/exec"
	"syscall"

	"rules_ml/compiler/internal/serial"
)

var errBoardArguments = usageError("a program on a bare board takes no arguments")

// serialAction runs the words after "--", which start a program on a board and end with its image.
func serialAction(c *call) error {
	c.runsProgram = true
	image := c.need("image", "the program")
	if err := c.parse(0, 0); err != nil {
		return err
	}
	words := c.programArgs
	if len(words) < 2 {
		return usagef("no command for: %s", c.synopsis)
	} else if words[len(words)-1] != *image {
		return errBoardArguments
	}
	return c.listen(exec.Command(words[0], words[1:]...))
}

// listen runs a command whose output is a board's serial port, until the program there ends.
func (c *call) listen(board *exec.Cmd) error {
	// A board never stops by itself, so it must not outlive us.
	board.Stderr, board.SysProcAttr = c.Err, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	port, err := board.StdoutPipe()
	if err == nil {
		err = board.Start()
	}
	if err != nil {
		return err
	}
	code, err := serial.Decode(port, c.Out, c.Err)
	_ = board.Process.Kill()
	if end := board.Wait(); errors.Is(err, serial.ErrCut) && end != nil {
		return fmt.Errorf("%w: %s: %w", err, board.Args[0], end)
	} else if err != nil {
		return err
	}
	return exitCode(code)
}
