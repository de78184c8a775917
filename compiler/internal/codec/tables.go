package codec

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/wire"
)

// maxDepth bounds the nesting of a decoded tree, far above what the front end lets through.
const maxDepth = 4_000_000

// stringsField is the number of Unit.strings and of Cminor.strings.
const stringsField = 1

// encoder is what the encoders share: a table of strings, and one of nodes.
type encoder[Node any] struct {
	wire.Writer
	// fault says what the schema cannot hold, if anything.
	fault string

	strings wire.Writer
	indices map[string]int

	// nodes is in preorder, and the tree of nodes[i] ends before ends[i].
	nodes []Node
	ends  []int32
	// The nodes from child up to limit are those that the message in hand has yet to name.
	child, limit int32
}

// text returns the index of a string.
func (e *encoder[Node]) text(s string) int {
	i, ok := e.indices[s]
	if !ok {
		if e.indices == nil {
			e.indices = map[string]int{}
		}
		i = len(e.indices)
		e.indices[s] = i
		e.strings.SetBytes(stringsField, []byte(s))
	}
	return i
}

// enter adds a node to the table. Its children follow, and then leave.
func (e *encoder[Node]) enter(n Node) int {
	e.nodes, e.ends = append(e.nodes, n), append(e.ends, 0)
	e.limit++
	return len(e.nodes) - 1
}

func (e *encoder[Node]) leave(i int) { e.ends[i] = e.limit }

// nextChild returns the index of the next child of the node in hand or, outside the table, of the next tree.
func (e *encoder[Node]) nextChild() int {
	child := e.child
	if child >= e.limit {
		e.fault = "an operand is missing"
		return 0
	}
	e.child = e.ends[child]
	return int(child)
}

func (e *encoder[Node]) one(f wire.Field) { e.Int(f, e.nextChild()) }

func (e *encoder[Node]) many(f wire.Field, n int) {
	e.Packed(f, n, func(int) int { return e.nextChild() })
}

// table writes the nodes, each of which must name all its children.
func (e *encoder[Node]) table(f wire.Field, write func(Node)) {
	const usualNodeBytes = 12
	e.Data = slices.Grow(e.Data, usualNodeBytes*len(e.nodes))
	for i, n := range e.nodes {
		e.child, e.limit = int32(i+1), e.ends[i]
		mark := e.Open(f)
		write(n)
		e.Close(mark)
		if e.child != e.limit {
			e.fault = "a node has too many operands"
		}
	}
}

func (e *encoder[Node]) seal(ir chain.IR) ([]byte, error) {
	if e.fault != "" {
		return nil, fmt.Errorf("ill-formed %s: %s", ir, e.fault)
	}
	return envelope.SealEncoded(string(ir), e.strings.Data, e.Data)
}

// decoder is what the decoders share. A Slot says where a node belongs.
type decoder[Slot any] struct {
	wire.Reader
	strings []string
	// pending is a stack of the nodes that were named and have not yet come.
	pending []pending[Slot]
	depth   int32
	numbers []int
}

type pending[Slot any] struct {
	slot         Slot
	index, depth int32
}

func newDecoder[Slot any](payload []byte) decoder[Slot] {
	d := decoder[Slot]{Reader: wire.NewReader(payload)}
	for d.Has(stringsField) {
		d.strings = append(d.strings, string(d.Bytes(stringsField)))
	}
	return d
}

// at returns table[i], or records a fault.
func at[T any](r *wire.Reader, table []T, i int) (entry T) {
	if i < 0 || i >= len(table) {
		r.Fail()
		return entry
	}
	return table[i]
}

func (d *decoder[Slot]) text(f wire.Field) string { return at(&d.Reader, d.strings, d.Int(f)) }

// list reads a repeated field of numbers. The result is good until the next call.
func (d *decoder[Slot]) list(f wire.Field) []int {
	d.numbers = d.Packed(f, d.numbers[:0])
	return d.numbers
}

// each reads a repeated field of messages.
func (d *decoder[Slot]) each(f wire.Field, read func()) {
	for d.Has(f) {
		mark := d.Open(f)
		read()
		d.Close(mark)
	}
}

// expect notes that the message in hand names a node.
func (d *decoder[Slot]) expect(index int, slot Slot) {
	d.pending = append(d.pending, pending[Slot]{slot, int32(index), d.depth})
}

// table reads the nodes that are expected. They must come in preorder, so that they form trees.
func (d *decoder[Slot]) table(f wire.Field, read func(index int, slot Slot)) {
	slices.Reverse(d.pending)
	for i := 0; len(d.pending) > 0; i++ {
		top := len(d.pending) - 1
		next := d.pending[top]
		if int(next.index) != i || next.depth > maxDepth || !d.Has(f) {
			d.Fail()
			return
		}
		d.pending, d.depth = d.pending[:top], next.depth+1
		mark := d.Open(f)
		read(i, next.slot)
		d.Close(mark)
		slices.Reverse(d.pending[top:])
	}
}

// slab hands out slices of larger arrays, to spare the allocator.
type slab[T any] []T

func (s *slab[T]) cut(n int) []T {
	if n == 0 {
		return nil
	}
	if n > len(*s) {
		*s = make([]T, max(n, 256))
	}
	part := (*s)[:n:n]
	*s = (*s)[n:]
	return part
}
