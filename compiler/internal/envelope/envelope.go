// Package envelope wraps each message that mlc stores in a File of proto/file.proto,
// with the format's version and a checksum, so that a damaged or foreign file is
// never half read. It migrates a file of an older version as it opens it, so no
// other package meets one.
//
// A file's kind is the name of its field in File.content.
package envelope

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"rules_ml/compiler/internal/envelope/migrate"
	"rules_ml/compiler/internal/pb"
)

// Version is that of the files that mlc writes. docs/formats.md says when it changes.
const Version = 2

// A file starts with File.magic and the tag of File.version. After the version come
// the tag of File.checksum, its four bytes, and the content.
const (
	magic       = "\x0a\x03mlc\x10"
	checksumTag = 0x2d
	headerBytes = len(magic) + 2 + crc32.Size
)

// ErrCorrupt is the fault of a file that mlc did not write as it stands.
var ErrCorrupt = errors.New("the file is corrupt or truncated, or mlc did not write it")

// File is a file that has been checked, with its content still encoded, in today's version.
type File struct {
	Kind    string
	Payload []byte
}

// kinds returns the fields of File.content.
func kinds() protoreflect.FieldDescriptors {
	return pb.File_file_proto.Messages().ByName("File").Oneofs().ByName("content").Fields()
}

// Seal encodes m as a file of that kind. Equal messages give equal bytes.
func Seal(kind string, m proto.Message) ([]byte, error) {
	payload, err := proto.MarshalOptions{Deterministic: true}.Marshal(m)
	if err != nil {
		return nil, err
	}
	return SealEncoded(kind, payload)
}

// SealEncoded is Seal for a message that is already encoded, in one piece or more.
func SealEncoded(kind string, pieces ...[]byte) ([]byte, error) {
	field := kinds().ByName(protoreflect.Name(kind))
	if field == nil {
		return nil, fmt.Errorf("no file holds %s", kind)
	}
	size := 0
	for _, piece := range pieces {
		size += len(piece)
	}
	head := append([]byte(magic), Version, checksumTag, 0, 0, 0, 0)
	head = protowire.AppendVarint(protowire.AppendTag(head, field.Number(), protowire.BytesType), uint64(size))
	data := bytes.Join(append([][]byte{head}, pieces...), nil)
	binary.LittleEndian.PutUint32(data[headerBytes-crc32.Size:], checksum(data))
	return data, nil
}

// Open decodes into m a file that must be of that kind.
func Open(data []byte, kind string, m proto.Message) error {
	payload, err := OpenEncoded(data, kind)
	if err == nil && proto.Unmarshal(payload, m) != nil {
		return ErrCorrupt
	}
	return err
}

// OpenEncoded returns the payload of a file that must be of that kind.
func OpenEncoded(data []byte, kind string) ([]byte, error) {
	file, err := Read(data)
	if err != nil {
		return nil, err
	}
	if file.Kind != kind {
		return nil, fmt.Errorf("the file holds %s, where %s is expected", file.Kind, kind)
	}
	return file.Payload, nil
}

// Read checks a file of any kind and version.
func Read(data []byte) (*File, error) {
	rest, ours := bytes.CutPrefix(data, []byte(magic))
	switch version, _ := binary.Uvarint(rest); {
	case !ours || version == 0:
		return nil, ErrCorrupt
	case version > Version:
		return nil, fmt.Errorf("the file has format version %d, and this mlc reads versions up to %d: it needs a newer mlc", version, Version)
	case version == 1:
		kind, payload, ok := migrate.FromVersion1(data)
		if !ok {
			return nil, ErrCorrupt
		}
		return &File{kind, payload}, nil
	}
	return readCurrent(data)
}

func readCurrent(data []byte) (*File, error) {
	if len(data) < headerBytes || data[len(magic)+1] != checksumTag ||
		binary.LittleEndian.Uint32(data[headerBytes-crc32.Size:]) != checksum(data) {
		return nil, ErrCorrupt
	}
	content := data[headerBytes:]
	number, wireType, tagBytes := protowire.ConsumeTag(content)
	field := kinds().ByNumber(number)
	if field == nil || wireType != protowire.BytesType {
		return nil, ErrCorrupt
	}
	payload, size := protowire.ConsumeBytes(content[tagBytes:])
	if tagBytes+size != len(content) {
		return nil, ErrCorrupt
	}
	return &File{string(field.Name()), payload}, nil
}

func checksum(file []byte) uint32 {
	return crc32.Checksum(file[headerBytes:], crc32.MakeTable(crc32.Castagnoli))
}
