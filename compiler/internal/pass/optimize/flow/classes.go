package flow

// Class is a set of values that may meet in one variable or field. Classes that
// meet are merged, with their parts (Steensgaard, 1996). No type is consulted,
// so what a class says holds across Obj.magic too.
type Class struct {
	parent *Class
	traits traits
	parts  map[slot]*Class
	// unsettled is set while it waits for settle to look at its parts.
	unsettled bool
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

func (c *Class) root() *Class {
	for c.parent != nil {
		if c.parent.parent != nil {
			c.parent = c.parent.parent
		}
		c = c.parent
	}
	return c
}

func (c *Class) add(t traits) *Class {
	c.root().traits |= t
	return c
}

// only reports whether c has no traits but those allowed.
func (c *Class) only(allowed traits) bool { return c.root().traits&^allowed == 0 }

// classes is a partition of a program's values.
type classes struct {
	anything *Class
	// unsettled lists the classes that have gained parts.
	unsettled []*Class
}

func (cs *classes) unsettle(c *Class) {
	if !c.unsettled {
		c.unsettled, cs.unsettled = true, append(cs.unsettled, c)
	}
}

func (cs *classes) part(c *Class, s slot) *Class {
	if c = c.root(); c.traits&unknown != 0 {
		return c
	}
	if c.parts == nil {
		c.parts = map[slot]*Class{}
	}
	if c.parts[s] == nil {
		c.parts[s] = &Class{}
		cs.unsettle(c)
	}
	return c.parts[s]
}

func (cs *classes) merge(a, b *Class) *Class {
	for work := [][2]*Class{{a, b}}; len(work) > 0; {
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
				work = append(work, [2]*Class{cs.part(kept, s), part})
			} else {
				kept.parts[s] = part
				cs.unsettle(kept)
			}
		}
		if gone.parts = nil; gone.unsettled {
			cs.unsettle(kept)
		}
	}
	return a
}

// settle merges the parts that may be one word in memory: a field that is read
// whatever the tag with that field of each tag, and an element with every field.
func (cs *classes) settle() {
	for i := 0; i < len(cs.unsettled); i++ {
		c := cs.unsettled[i]
		c.unsettled = false
		var pairs [][2]*Class
		element := c.parts[elementSlot]
		for s, part := range c.parts {
			// A block that is read as an array is not flat, and a closure may hold anything.
			if element != nil && s != elementSlot {
				if element.add(mayBePointer); s.tag < anyTag {
					pairs = append(pairs, [2]*Class{cs.anything, element})
				}
			}
			for _, wider := range []*Class{element, c.parts[slot{anyTag, s.index}]} {
				if s.tag >= anyTag && wider != nil {
					pairs = append(pairs, [2]*Class{wider, part})
				}
			}
		}
		for _, pair := range pairs {
			cs.merge(pair[0], pair[1])
		}
	}
}

// Natural reports whether every value of c is O or S of another, and is only matched as such.
func (c *Class) Natural() bool {
	if c = c.root(); len(c.parts) == 0 || !c.only(mayBeZero|mayBePointer) {
		return false
	}
	for s, part := range c.parts {
		if s.tag < anyTag || s.index != 0 || part.root() != c {
			return false
		}
	}
	return true
}

// Immediate reports whether no value of c is a pointer.
func (c *Class) Immediate() bool { return c.only(mayBeZero | mayBeNumber | irregular) }

// Float reports whether every value of c is a float.
func (c *Class) Float() bool { return c.only(mayBeFloat | irregular) }

// NeverFloat reports whether no value of c is a float.
func (c *Class) NeverFloat() bool { return c.only(^(mayBeFloat | unknown)) }
