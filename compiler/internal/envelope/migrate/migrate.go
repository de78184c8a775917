// Package migrate rewrites a file of version 1, which proto/v1 describes,
// in today's schemas.
//
// It goes from message to message and knows nothing of the IRs, so a change to
// those cannot change what an old file means. It refuses only what it cannot take
// apart: the result is then checked like any other file.
package migrate

import (
	"hash/crc32"

	"google.golang.org/protobuf/proto"

	v1 "rules_ml/proto/pb"
)

// FromVersion1 returns the kind of a file, and its content as it is encoded today.
func FromVersion1(data []byte) (kind string, payload []byte, ok bool) {
	file := &v1.File{}
	if proto.Unmarshal(data, file) != nil || len(file.ProtoReflect().GetUnknown()) > 0 || file.Checksum == nil {
		return "", nil, false
	}
	table := crc32.MakeTable(crc32.Castagnoli)
	if *file.Checksum != crc32.Update(crc32.Checksum([]byte(file.Kind), table), table, file.Payload) {
		return "", nil, false
	}
	c := &converter{}
	var m proto.Message
	switch file.Kind {
	case "eml", "numbered", "nml", "fml", "mon", "fminor":
		m = convertUnit(c, file.Kind, file.Payload)
	case "cminor":
		m = convertCminor(c, parse(c, file.Payload, &v1.Cminor{}))
	case "signature":
		m = convertInterface(c, parse(c, file.Payload, &v1.Interface{}))
	case "debug", "manifest", "interface", "library":
		// These messages are as they were. An archive's members are files, and each is migrated when it is opened.
		return file.Kind, file.Payload, true
	default:
		return "", nil, false
	}
	if c.bad {
		return "", nil, false
	}
	payload, err := proto.MarshalOptions{Deterministic: true}.Marshal(m)
	return file.Kind, payload, err == nil
}

// maxDepth is the deepest tree that version 1 allowed.
const maxDepth = 4_000_000

// converter is what the conversions share. After a fault it goes on with zeros,
// which end every list, so bad is tested once, at the end.
type converter struct {
	bad   bool
	depth int
	// oldStrings is the old file's table. The new one has only those that are still used, in their new order.
	oldStrings, strings [][]byte
	indices             map[string]uint32
}

func (c *converter) require(ok bool) bool {
	c.bad = c.bad || !ok
	return !c.bad
}

func parse[M proto.Message](c *converter, data []byte, m M) M {
	c.require(proto.Unmarshal(data, m) == nil)
	return m
}

// take removes the first entry of a column.
func take[T any](c *converter, column *[]T) (entry T) {
	if c.require(len(*column) > 0) {
		entry, *column = (*column)[0], (*column)[1:]
	}
	return entry
}

// repeat reads n elements. It allocates only as they arrive, since n may be a lie.
func repeat[T any](c *converter, n uint32, element func() T) (list []T) {
	c.depth++
	for c.require(c.depth <= maxDepth); n > 0 && !c.bad; n-- {
		list = append(list, element())
	}
	c.depth--
	return list
}

func at[T any](c *converter, table []T, i uint32) (entry T) {
	if c.require(int64(i) < int64(len(table))) {
		entry = table[i]
	}
	return entry
}

// enums converts numbers that the schema now names, and has kept as they were.
func enums[E ~int32](numbers []uint32) (list []E) {
	for _, n := range numbers {
		list = append(list, E(n))
	}
	return list
}

// narrow converts a number that was a sint64, and now has 32 bits.
func narrow[N int32 | uint32](c *converter, n int64) N {
	c.require(int64(N(n)) == n)
	return N(n)
}

// text returns the new index of a string.
func (c *converter) text(old uint32) uint32 { return c.intern(at(c, c.oldStrings, old)) }

func (c *converter) intern(s []byte) uint32 {
	i, ok := c.indices[string(s)]
	if !ok {
		if c.indices == nil {
			c.indices = map[string]uint32{}
		}
		i = uint32(len(c.strings))
		c.indices[string(s)], c.strings = i, append(c.strings, s)
	}
	return i
}

func has[Part ~int32](shape uint32, part Part) bool { return shape&uint32(part) != 0 }
