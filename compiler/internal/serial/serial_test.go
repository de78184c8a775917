package serial

import (
	"errors"
	"strings"
	"testing"
	"testing/iotest"
)

const stream = "ab\xff\x02c\xff\x01d\xff\xff\xff\x00\xff"

func TestBothOutputsAndTheExitCode(t *testing.T) {
	var stdout, stderr strings.Builder
	code, err := Decode(iotest.OneByteReader(strings.NewReader(stream+"after a reset")), &stdout, &stderr)
	if code != 255 || err != nil || stdout.String() != "abd\xff" || stderr.String() != "c" {
		t.Errorf("got %d, %v, %q and %q", code, err, stdout.String(), stderr.String())
	}
}

func TestAStreamThatIsCutOrDamagedIsNoSuccess(t *testing.T) {
	var out strings.Builder
	for n := range len(stream) {
		if _, err := Decode(strings.NewReader(stream[:n]), &out, &out); !errors.Is(err, ErrCut) {
			t.Errorf("%q gives %v", stream[:n], err)
		}
	}
	if _, err := Decode(strings.NewReader("\xff\x07\xff\x00\x00"), &out, &out); err == nil {
		t.Error("an unknown mark is accepted")
	}
}
