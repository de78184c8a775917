package optimize

// class is a set of values that may meet in one variable or field. Classes that
// meet are merged, with their parts (Steensgaard, 1996). No type is consulted,
// so what a class says holds across Obj.magic too.
type class struct {
	parent *class
	traits traits
	parts  map[slot]*class
}

// traits says what the values of a class may be, and how they are used.
type traits uint8

const (
	mayBeNumber  traits = 1 << iota // an immediate other than 0, or used as one
	mayBeZero                       // the immediate 0
	mayBeFloat                      // a boxed float
	mayBePointer                    // any other block
	// irregular values are made or inspected otherwise than those of the type O | S of t.
	irregular
	// unknown values are shared with the runtime, as are all their parts.
	unknown
)

// slot names a part of a value: a field of the blocks with some tag, or one of the slots below.
type slot struct{ tag, index int }

const anyTag = -1

var (
	elementSlot  = slot{tag: -2}
	argumentSlot = slot{tag: -3}
	resultSlot   = slot{tag: -4}
)

func (c *class) root() *class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

func (c *class) add(t traits) *class {
	c.root().traits |= t
	return c
}

// only reports whether c has no traits but those allowed.
func (c *class) only(allowed traits) bool { return c.root().traits&^allowed == 0 }

// classes is a partition of a program's values.
type classes struct {
	anything *class
	// structured lists the classes that have had parts.
	structured []*class
}

func (cs *classes) part(c *class, s slot) *class {
	if c = c.root(); c.traits&unknown != 0 {
		return c
	}
	if c.parts == nil {
		c.parts, cs.structured = map[slot]*class{}, append(cs.structured, c)
	}
	if c.parts[s] == nil {
		c.parts[s] = &class{}
	}
	return c.parts[s]
}

func (cs *classes) merge(a, b *class) *class {
	for work := [][2]*class{{a, b}}; len(work) > 0; {
		kept, gone := work[len(work)-1][0].root(), work[len(work)-1][1].root()
		if work = work[:len(work)-1]; kept == gone {
			continue
		}
		if gone.traits&unknown != 0 || kept.traits&unknown == 0 && len(gone.parts) > len(kept.parts) {
			kept, gone = gone, kept
		}
		gone.parent, kept.traits = kept, kept.traits|gone.traits
		for s, part := range gone.parts {
			if kept.traits&unknown != 0 || kept.parts[s] != nil {
				work = append(work, [2]*class{cs.part(kept, s), part})
			} else {
				kept.parts[s] = part
			}
		}
		gone.parts = nil
	}
	return a
}

// settle merges the parts that may be one word in memory: a field that is read
// whatever the tag with that field of each tag, and an element with every field.
func (cs *classes) settle() {
	for changed := true; changed; {
		var pairs [][2]*class
		for _, c := range cs.structured {
			for s, part := range c.parts {
				// A block that is read as an array is not flat, and a closure may hold anything.
				if element := c.parts[elementSlot]; element != nil && s != elementSlot {
					if element.add(mayBePointer); s.tag < anyTag && element.root() != cs.anything {
						pairs = append(pairs, [2]*class{cs.anything, element})
					}
				}
				for _, wider := range []slot{elementSlot, {anyTag, s.index}} {
					if other := c.parts[wider]; s.tag >= anyTag && other != nil && other.root() != part.root() {
						pairs = append(pairs, [2]*class{other, part})
					}
				}
			}
		}
		for _, pair := range pairs {
			cs.merge(pair[0], pair[1])
		}
		changed = len(pairs) > 0
	}
}

// natural reports whether every value of c is O or S of another, and is only matched as such.
func (c *class) natural() bool {
	c = c.root()
	for s, part := range c.parts {
		if s.tag < anyTag || s.index != 0 || part.root() != c {
			return false
		}
	}
	return len(c.parts) > 0 && c.only(mayBeZero|mayBePointer)
}
