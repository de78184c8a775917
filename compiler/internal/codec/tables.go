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

// encoder is what the encoders share: a table of strings, and one of nodes. A node names its
// children before they are written, so the trees are walked twice: to measure, and to write.
type encoder struct {
	wire.Writer
	// fault says what the schema cannot hold, if anything.
	fault string

	strings wire.Writer
	indices map[string]int

	// The tree of node i ends before ends[i]. written counts the nodes that are in the table.
	ends    []int32
	written int32
	// The nodes from child up to limit are those that the message in hand has yet to name.
	child, limit int32
}

// text returns the index of a string.
func (e *encoder) text(s string) int {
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

// enter measures a node. Its children follow, and then leave.
func (e *encoder) enter() int {
	e.ends = append(e.ends, 0)
	e.limit++
	return len(e.ends) - 1
}

func (e *encoder) leave(i int) { e.ends[i] = e.limit }

// nextChild returns the index of the next child of the node in hand or, outside the table, of the next tree.
func (e *encoder) nextChild() int {
	child := e.child
	if child >= e.limit {
		e.fault = "an operand is missing"
		return 0
	}
	e.child = e.ends[child]
	return int(child)
}

func (e *encoder) one(f wire.Field) { e.Int(f, e.nextChild()) }

func (e *encoder) many(f wire.Field, n int) {
	e.Packed(f, n, func(int) int { return e.nextChild() })
}

// begin starts the next node of the table.
func (e *encoder) begin(f wire.Field) (mark int) {
	if e.written == 0 {
		const usualNodeBytes = 13
		e.Data = slices.Grow(e.Data, usualNodeBytes*len(e.ends))
	}
	e.child, e.limit = e.written+1, e.ends[e.written]
	e.written++
	return e.Open(f)
}

// end ends a node, which must have named all its children.
func (e *encoder) end(mark int) {
	e.Close(mark)
	if e.child != e.limit {
		e.fault = "a node has too many operands"
	}
}

func (e *encoder) seal(ir chain.IR) ([]byte, error) {
	if e.fault != "" {
		return nil, fmt.Errorf("ill-formed %s: %s", ir, e.fault)
	}
	return envelope.SealEncoded(string(ir), e.strings.Data, e.Data)
}

// decoder is what the decoders share. It sees that each node comes when it is due in
// preorder, so that the table holds trees.
type decoder struct {
	wire.Reader
	strings []string
	numbers []int

	// pending is a stack of the nodes that were named and have not yet come. Those
	// from fresh up were named by the last message, and are still in its order.
	pending []pendingNode
	fresh   int
	// read counts the nodes that have come, and depth is that of the last one's children.
	read, depth int32
}

type pendingNode struct{ index, depth int32 }

func newDecoder(payload []byte) decoder {
	d := decoder{Reader: wire.NewReader(payload)}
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

func (d *decoder) text(f wire.Field) string { return at(&d.Reader, d.strings, d.Int(f)) }

// list reads a repeated field of numbers. The result is good until the next call.
func (d *decoder) list(f wire.Field) []int {
	d.numbers = d.Packed(f, d.numbers[:0])
	return d.numbers
}

// each reads a repeated field of messages.
func (d *decoder) each(f wire.Field, read func()) {
	for d.Has(f) {
		mark := d.Open(f)
		read()
		d.Close(mark)
	}
}

// expect notes that the message in hand names a node.
func (d *decoder) expect(index int) {
	d.pending = append(d.pending, pendingNode{int32(index), d.depth})
}

// begin enters the next node of the table, which Close leaves.
func (d *decoder) begin(f wire.Field) (mark int) {
	slices.Reverse(d.pending[d.fresh:])
	d.fresh = max(len(d.pending)-1, 0)
	due := at(&d.Reader, d.pending, d.fresh)
	if due.index != d.read || due.depth > maxDepth || !d.Has(f) {
		d.Fail()
	}
	d.pending, d.read, d.depth = d.pending[:d.fresh], d.read+1, due.depth+1
	return d.Open(f)
}

// whole reports whether all was read with no fault, and every node that was named has come.
func (d *decoder) whole() bool { return d.Done() && len(d.pending) == 0 }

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
