package mach

// Loop is a header and the later blocks that lead back to it. That is only an
// estimate where a loop has several entries, so loops may guide choices, but
// nothing's correctness may rest on them.
type Loop struct {
	Header *Block
	// Blocks and Inner leave out what lies deeper.
	Blocks []*Block
	Inner  []*Loop
	// Calls is set if a call lies in the loop, and not just in a cold part of it.
	Calls bool

	outer *Loop // some loop around this one
	depth int
}

// Loops is the nest of a function's loops.
type Loops struct {
	// All has inner loops before outer ones.
	All []*Loop
	of  []*Loop
}

// Of returns the innermost loop of a block, or nil.
func (l Loops) Of(b *Block) *Loop {
	if b.ID >= len(l.of) {
		return nil
	}
	return l.of[b.ID]
}

// Leaves reports whether the edge from b to s seems to leave b's innermost loop.
func (l Loops) Leaves(b, s *Block) bool {
	from, to := l.Of(b), l.Of(s)
	return from != nil && to != from && (to == nil || to.depth <= from.depth)
}

// FindLoops analyses a function that is in reverse postorder.
func (f *Func) FindLoops() Loops {
	var loops Loops
	for i := len(f.Blocks) - 1; i >= 0; i-- {
		if f.Blocks[i].Header() {
			if loops.of == nil {
				loops.of = make([]*Loop, len(f.Blocks))
			}
			loops.gather(f.Blocks[i])
		}
	}
	for i := len(loops.All) - 1; i >= 0; i-- {
		for _, inner := range loops.All[i].Inner {
			inner.depth = loops.All[i].depth + 1
		}
	}
	return loops
}

func (l *Loops) gather(header *Block) {
	loop := &Loop{Header: header, Blocks: []*Block{header}, Calls: header.Calls()}
	l.All = append(l.All, loop)
	l.of[header.ID] = loop
	work := append([]*Block(nil), header.Preds...)
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if b.ID <= header.ID {
			continue
		}
		if l.of[b.ID] == nil {
			l.of[b.ID] = loop
			loop.Blocks = append(loop.Blocks, b)
			loop.Calls = loop.Calls || !header.Cools(b) && b.Calls()
			work = append(work, b.Preds...)
		} else if inner := l.of[b.ID].outermost(); inner != loop {
			inner.outer = loop
			loop.Inner = append(loop.Inner, inner)
			loop.Calls = loop.Calls || !header.Cools(inner.Header) && inner.Calls
			work = append(work, inner.Header.Preds...)
		}
	}
}

func (l *Loop) outermost() *Loop {
	if l.outer == nil {
		return l
	}
	l.outer = l.outer.outermost()
	return l.outer
}
