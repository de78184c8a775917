package main

import (
	"fmt"
	"io"
	"sync"
)

// maxOutput is how much of each stream of a case the runner holds: its end.
const maxOutput = 1 << 20

// An ending keeps the last maxOutput bytes that are written to it.
type ending struct {
	kept    []byte
	written int64
}

func (e *ending) Write(p []byte) (int, error) {
	e.written += int64(len(p))
	if len(e.kept) > 2*maxOutput {
		e.kept = append(e.kept[:0], e.kept[len(e.kept)-maxOutput:]...)
	}
	e.kept = append(e.kept, p...)
	return len(p), nil
}

// String returns what is kept, after a line that says how much is not.
func (e *ending) String() string {
	return shortened(string(e.kept[max(0, len(e.kept)-maxOutput):]), e.written)
}

// last returns at most the last n bytes of a text, and says so if that is not all.
func last(text string, n int) string {
	return shortened(text[max(0, len(text)-n):], int64(len(text)))
}

func shortened(end string, whole int64) string {
	if lost := whole - int64(len(end)); lost > 0 {
		return fmt.Sprintf("[%d bytes are left out]\n%s", lost, end)
	}
	return end
}

// A testLog takes both of the program's streams as they come, and the runner's own lines.
type testLog struct {
	mutex   sync.Mutex
	to      io.Writer
	midLine bool
}

// Write never fails, so that a log which is full or closed changes no verdict.
func (l *testLog) Write(p []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(p) > 0 {
		_, _ = l.to.Write(p)
		l.midLine = p[len(p)-1] != '\n'
	}
	return len(p), nil
}

// print writes a text from the start of a line. The program must have ended.
func (l *testLog) print(text string) {
	if text != "" && l.midLine {
		text = "\n" + text
	}
	_, _ = l.Write([]byte(text))
}
