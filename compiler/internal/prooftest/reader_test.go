package prooftest

import (
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/reflect/protoreflect"

	"rules_ml/compiler/internal/pb"
	"rules_ml/compiler/internal/pipeline"
)

// The reader passes over a field that it does not know. So a new one must be read, or be seen to have no meaning.
func TestTheReaderKnowsEveryFieldOfTheSchema(t *testing.T) {
	known := map[protoreflect.Name]int{
		"Unit": 12, "Constructor": 2, "DataType": 2, "Variable": 2, "Def": 3, "Function": 6, "Node": 24, "Ref": 2, "Literal": 6, "Global": 1,
		"Fun": 4, "Apply": 3, "Let": 3, "LetRec": 3, "If": 3, "Operation": 9, "Block": 3, "Arm": 2, "Switch": 6, "Join": 4,
		"Jump": 2, "Call": 2, "Loop": 4, "Try": 3, "Construct": 4, "Match": 4, "Assign": 3, "Values": 1, "Init": 1, "Closure": 2,
		"SetGlobal": 2, "Roots": 3,
	}
	var visit func(m protoreflect.MessageDescriptor)
	visit = func(m protoreflect.MessageDescriptor) {
		if got := m.Fields().Len(); got != known[m.Name()] {
			t.Errorf("%s has %d fields, and proofs/mlcheck/reader.ml was written for %d", m.Name(), got, known[m.Name()])
		}
		for i := range m.Fields().Len() {
			if part := m.Fields().Get(i).Message(); part != nil && part.Name() != "Debug" {
				visit(part)
			}
		}
	}
	visit((&pb.Unit{}).ProtoReflect().Descriptor())
}

// A file's checksum is in the last four of its first twelve bytes.
const headerBytes = 12

// Behind a right checksum, a changed byte gets a verdict or a message. What mlcheck accepts, mlc reads with the same meaning or not at all.
func TestDamagedFilesAreRefusedOrHarmless(t *testing.T) {
	r, b := rand.New(rand.NewPCG(5, 6)), separately(0)
	program := typed(t, b, named(t, "extraction_idioms"))
	for _, s := range steps {
		before := advance(t, program.Units[0], s.from, b.Options)
		after := advance(t, before, s.to, b.Options)
		library, err := b.Library(program, s.to)
		check(t, err)
		paths, want := store(t, before, after), conduct(b, append(library, after), s.to)
		sound, err := os.ReadFile(paths[1])
		check(t, err)
		for range mutations() / 5 {
			data := slices.Clone(sound)
			data[headerBytes+r.IntN(len(data)-headerBytes)] ^= 1 << r.IntN(8)
			binary.LittleEndian.PutUint32(data[headerBytes-4:], crc32.Checksum(data[headerBytes:], crc32.MakeTable(crc32.Castagnoli)))
			check(t, os.WriteFile(paths[1], data, 0o600))
			result := mlcheck(t, paths...)
			if result.Exit != 0 && (!strings.HasPrefix(result.Stderr, "mlcheck: ") || strings.Contains(result.Stderr, "checksum")) {
				t.Errorf("after %s: exit code %d: %s", s.pass, result.Exit, result.Stderr)
			} else if changed, err := pipeline.Expect(s.to)(data); result.Exit == 0 && err == nil && conduct(b, append(library, changed), s.to) != want {
				t.Errorf("after %s, a damaged file that behaves otherwise is accepted", s.pass)
			}
		}
	}
}
