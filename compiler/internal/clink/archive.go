package clink

import (
	"bytes"
	"debug/elf"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

const (
	archiveMagic = "!<arch>\n"
	// A member's header has its name in the first 16 bytes, and its size in the 10 from sizeAt.
	memberHeaderBytes = 60
	nameBytes         = 16
	sizeAt            = 48
	longNames         = "//"
)

// Archive makes a static library of the object that Join gives.
func Archive(object []byte) ([]byte, error) {
	file, err := elf.NewFile(bytes.NewReader(object))
	if err != nil {
		return nil, err
	}
	symbols, err := file.Symbols()
	if err != nil {
		return nil, err
	}
	count, names := 0, []byte{}
	for _, s := range symbols {
		if elf.ST_BIND(s.Info) != elf.STB_LOCAL && s.Section != elf.SHN_UNDEF && strings.HasPrefix(s.Name, publicPrefix) {
			count, names = count+1, append(append(names, s.Name...), 0)
		}
	}
	names = append(names, make([]byte, len(names)%2)...)
	index := binary.BigEndian.AppendUint32(nil, uint32(count))
	start := len(archiveMagic) + memberHeaderBytes + 4*(1+count) + len(names)
	for range count {
		index = binary.BigEndian.AppendUint32(index, uint32(start))
	}
	return appendMember(appendMember([]byte(archiveMagic), "/", append(index, names...)), "ml.o/", object), nil
}

func appendMember(archive []byte, name string, data []byte) []byte {
	archive = fmt.Appendf(archive, "%-16s%-12d%-6d%-6d%-8o%-10d`\n", name, 0, 0, 0, 0o644, len(data))
	return append(append(archive, data...), "\n"[:len(data)%2]...)
}

// members calls visit on each member of an archive, as far as that is well formed.
func members(archive []byte, visit func(name string, data []byte)) {
	var long string
	for rest := archive[len(archiveMagic):]; len(rest) >= memberHeaderBytes; {
		name := strings.TrimSpace(string(rest[:nameBytes]))
		size, err := strconv.Atoi(strings.TrimSpace(string(rest[sizeAt : memberHeaderBytes-2])))
		if rest = rest[memberHeaderBytes:]; err != nil || size < 0 || size > len(rest) {
			return
		}
		if at, err := strconv.Atoi(strings.TrimPrefix(name, "/")); err == nil && at >= 0 && at < len(long) {
			name, _, _ = strings.Cut(long[at:], "\n")
		} else if name == longNames {
			long = string(rest[:size])
		}
		visit(strings.TrimSuffix(name, "/"), rest[:size])
		rest = rest[min(size+size%2, len(rest)):]
	}
}
