package cminorvm

// These tests are of the runtime, in conditions that only an interpreter can set up.

import (
	"bytes"
	_ "embed"
	"strings"
	"syscall"
	"testing"

	"rules_ml/compiler/internal/interp"
	"rules_ml/runtime"
)

var (
	//go:embed testdata/lists.cm
	lists string
	//go:embed testdata/echo.cm
	echo string
)

func TestCollectorsKeepWhatIsLive(t *testing.T) {
	for _, collector := range runtime.Collectors {
		exit, err := runText(t, lists, collector, interp.Config{Env: []string{"ML_GC_STRESS=3"}})
		if exit != 199*200/2%251 || err != nil {
			t.Errorf("%s: exit code %d, %v", collector, exit, err)
		}
	}
}

func TestStressPoisonsWhatIsDead(t *testing.T) {
	const droppedRoot = `export func ml_main() {
		@ml_gc_collect(3);
		@ml_gc_collect(3);
		@ml_gc_collect(3);
		var dropped = @ml_new_block(1, 5);
		@ml_new_block(1, 5);
		@ml_sys_exit(word[word[dropped + WORD]]);
	}`
	for _, collector := range runtime.Collectors {
		_, err := runText(t, droppedRoot, collector, interp.Config{Env: []string{"ML_GC_STRESS=2"}})
		if err == nil || !strings.Contains(err.Error(), "a read at 0xde0 ") {
			t.Errorf("%s: %v", collector, err)
		}
	}
}

// flaky is interrupted at every other call, and else moves only a part of what it is asked to.
type flaky struct {
	bytes.Buffer
	calls int
}

func (f *flaky) move(move func([]byte) (int, error), data []byte) (int, error) {
	if f.calls++; f.calls%2 == 1 {
		return 0, syscall.EINTR
	}
	return move(data[:len(data)/2+1])
}

func (f *flaky) Read(data []byte) (int, error)  { return f.move(f.Buffer.Read, data) }
func (f *flaky) Write(data []byte) (int, error) { return f.move(f.Buffer.Write, data) }

func TestShortAndInterruptedTransfers(t *testing.T) {
	text := strings.Repeat("more than a buffer holds\n", 3000)
	var in, out flaky
	in.WriteString(text)
	exit, err := runText(t, echo, "copying", interp.Config{Stdin: &in, Stdout: &out})
	if exit != 0 || err != nil || out.String() != text {
		t.Errorf("exit code %d, %v; %d bytes of %d are copied", exit, err, out.Len(), len(text))
	}
}
