package process

import (
	"syscall"
	"testing"
)

func TestAFileIsWrittenAndReadBack(t *testing.T) {
	const readWriteCreate = 0o102
	p := New(nil, nil, nil, t.TempDir())
	defer p.End()
	buffer := make([]byte, 8)
	for i, step := range [][2]int{
		{Result(p.Open("missing", 0, 0)), -int(syscall.ENOENT)},
		{Result(p.Open("a", readWriteCreate, 0o600)), 3},
		{Result(p.Write(3, []byte("hello"))), 5},
		{Result(p.Lseek(3, 1, 0)), 1},
		{Result(p.Read(3, buffer)), 4},
		{Result(p.Read(3, buffer)), 0},
		{Result(0, p.Chdir("a")), -int(syscall.ENOTDIR)},
		{Result(0, p.Close(3)), 0},
		{Result(p.Write(3, buffer)), -int(syscall.EBADF)},
		{Result(p.Lseek(1, 0, 0)), -int(syscall.ESPIPE)},
	} {
		if step[0] != step[1] {
			t.Errorf("step %d gives %d, want %d", i, step[0], step[1])
		}
	}
	if got := string(buffer[:4]); got != "ello" {
		t.Errorf("read %q", got)
	}
}
