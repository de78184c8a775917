// Package envelope wraps each message that mlc stores with its kind, the format's
// version and a checksum, so that a damaged or foreign file is never half read.
package envelope

import (
	"errors"
	"fmt"
	"hash/crc32"

	"google.golang.org/protobuf/proto"

	"rules_ml/proto/pb"
)

// Version changes whenever a schema, or the meaning of one, does.
const Version = 1

const magic = "mlc"

// ErrCorrupt is the fault of a file that mlc did not write as it stands.
var ErrCorrupt = errors.New("the file is corrupt or truncated, or mlc did not write it")

// Seal encodes m as a file of that kind. Equal messages give equal bytes.
func Seal(kind string, m proto.Message) ([]byte, error) {
	options := proto.MarshalOptions{Deterministic: true}
	payload, err := options.Marshal(m)
	if err != nil {
		return nil, err
	}
	sum := checksum(kind, payload)
	return options.Marshal(&pb.File{Magic: magic, Version: Version, Kind: kind, Payload: payload, Checksum: &sum})
}

// Open decodes into m a file that must be of that kind.
func Open(data []byte, kind string, m proto.Message) error {
	file, err := Read(data)
	if err != nil {
		return err
	}
	if file.Kind != kind {
		return fmt.Errorf("the file holds %s, where %s is expected", file.Kind, kind)
	}
	if proto.Unmarshal(file.Payload, m) != nil {
		return ErrCorrupt
	}
	return nil
}

// Read checks a file of any kind, and leaves its payload encoded.
func Read(data []byte) (*pb.File, error) {
	file := &pb.File{}
	if proto.Unmarshal(data, file) != nil || file.Magic != magic || len(file.ProtoReflect().GetUnknown()) > 0 ||
		file.Checksum == nil || *file.Checksum != checksum(file.Kind, file.Payload) {
		return nil, ErrCorrupt
	}
	if file.Version != Version {
		return nil, fmt.Errorf("the file has format version %d, and this mlc reads version %d", file.Version, Version)
	}
	return file, nil
}

func checksum(kind string, payload []byte) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	return crc32.Update(crc32.Checksum([]byte(kind), table), table, payload)
}
