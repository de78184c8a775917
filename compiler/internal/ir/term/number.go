package term

// A form has at most one number. Terms are many, so the numbers share a field;
// each has a name of its own here, and is zero in a form that lacks it.

// Index returns the de Bruijn index of a nameless Ref or Assign.
func (t *Term) Index() int { return t.numberIf(t.Op == Ref || t.Op == Assign) }

// Results returns how many Values a Fun gives, or 0 if it gives one ordinary result.
func (t *Term) Results() int { return t.numberIf(t.Op == Fun) }

// Imm returns the immediate of a Prim: the index of a field, a width or a kind.
func (t *Term) Imm() int { return t.numberIf(t.Op == Prim) }

// Constructor returns the position, in its type, of the constructor that a Construct applies.
func (t *Term) Constructor() int { return t.numberIf(t.Op == Construct) }

// Tag returns the tag of a Block.
func (t *Term) Tag() int { return t.numberIf(t.Op == Block) }

// Label returns the label that a Join or a Loop binds, or to which a Jump goes.
func (t *Term) Label() int { return t.numberIf(t.Op == Join || t.Op == Loop || t.Op == Jump) }

func (t *Term) numberIf(has bool) int {
	if has {
		return t.n
	}
	return 0
}

// SetIndex changes the Index of a Ref or Assign.
func (t *Term) SetIndex(index int) { t.n = index }

// SetResults changes the Results of a Fun.
func (t *Term) SetResults(results int) { t.n = results }

// SetImm changes the Imm of a Prim.
func (t *Term) SetImm(imm int) { t.n = imm }

// SetConstructor changes the Constructor of a Construct.
func (t *Term) SetConstructor(constructor int) { t.n = constructor }

// SetTag changes the Tag of a Block.
func (t *Term) SetTag(tag int) { t.n = tag }

// SetLabel changes the Label of a Join, a Loop or a Jump.
func (t *Term) SetLabel(label int) { t.n = label }
