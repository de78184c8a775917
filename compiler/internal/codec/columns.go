package codec

// maxDepth bounds the nesting of a decoded tree, far above what the front end lets through.
const maxDepth = 4_000_000

// stringTable numbers strings in order of first use.
type stringTable struct {
	index map[string]uint32
	list  [][]byte
}

func (t *stringTable) add(s string) uint32 {
	i, ok := t.index[s]
	if !ok {
		if t.index == nil {
			t.index = map[string]uint32{}
		}
		i = uint32(len(t.list))
		t.index[s] = i
		t.list = append(t.list, []byte(s))
	}
	return i
}

// reader is what the decoders share. After a fault it goes on with zeros, which
// end every list, so a decoder tests bad once, at its end.
type reader struct {
	strings []string
	depth   int
	bad     bool
}

func newReader(strings [][]byte) reader {
	r := reader{strings: make([]string, len(strings))}
	for i, s := range strings {
		r.strings[i] = string(s)
	}
	return r
}

// take removes the first entry of a column.
func take[T any](r *reader, column *[]T) (entry T) {
	if len(*column) == 0 || r.bad {
		r.bad = true
		return entry
	}
	entry, *column = (*column)[0], (*column)[1:]
	return entry
}

// atMost returns n, which may not be above limit.
func (r *reader) atMost(n uint32, limit int) int {
	if int64(n) > int64(limit) {
		r.bad = true
		return 0
	}
	return int(n)
}

func (r *reader) text(i uint32) string {
	if int64(i) >= int64(len(r.strings)) {
		r.bad = true
		return ""
	}
	return r.strings[i]
}

func (r *reader) enter() {
	r.depth++
	r.bad = r.bad || r.depth > maxDepth
}

func (r *reader) leave() { r.depth-- }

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

// list reads n elements. It allocates only as they arrive, since n may be a lie.
func list[T any](r *reader, small *slab[T], n uint32, element func() T) []T {
	elements := small.cut(int(min(n, 16)))[:0]
	for ; n > 0 && !r.bad; n-- {
		elements = append(elements, element())
	}
	return elements
}

// overlap returns how many elements next shares with previous, at the start and then at the end.
func overlap[T comparable](previous, next []T) (prefix, suffix int) {
	n := min(len(previous), len(next))
	if n > 0 && &previous[0] == &next[0] {
		return n, 0
	}
	for prefix < n && previous[prefix] == next[prefix] {
		prefix++
	}
	for prefix+suffix < n && previous[len(previous)-1-suffix] == next[len(next)-1-suffix] {
		suffix++
	}
	return prefix, suffix
}

// splicer undoes overlap. Lists that only grow at the end, or only shrink,
// share their memory.
type splicer[T any] struct {
	// previous has spare capacity only if no other list reaches beyond it.
	previous []T
}

func (s *splicer[T]) next(r *reader, keepFirst, keepLast uint32, middle []T) []T {
	old := s.previous
	prefix := r.atMost(keepFirst, len(old))
	suffix := r.atMost(keepLast, len(old)-prefix)
	switch {
	case prefix == len(old):
		s.previous = append(old, middle...)
	case prefix == 0 && len(middle) == 0:
		s.previous = old[len(old)-suffix:]
	default:
		s.previous = append(append(old[:prefix:prefix], middle...), old[len(old)-suffix:]...)
	}
	if len(s.previous) == 0 {
		return nil
	}
	return s.previous[:len(s.previous):len(s.previous)]
}

// bit gives part if it is present, and else nothing.
func bit[Part ~int32](present bool, part Part) uint32 {
	if present {
		return uint32(part)
	}
	return 0
}

func has[Part ~int32](shape uint32, part Part) bool { return shape&uint32(part) != 0 }

func widen[T ~uint8](small []T) []uint32 {
	wide := make([]uint32, len(small))
	for i, n := range small {
		wide[i] = uint32(n)
	}
	return wide
}

func narrow[T ~uint8](r *reader, wide []uint32, limit T) []T {
	var small []T
	for _, n := range wide {
		small = append(small, T(r.atMost(n, int(limit))))
	}
	return small
}
