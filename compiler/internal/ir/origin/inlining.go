package origin

// maxCalls bounds how much of a chain is copied, or n functions that each only call the next would cost n².
const maxCalls = 32

// Inlining gives origins to one copy of a function's body, which replaces a call.
// The nil Inlining leaves them as they are.
type Inlining struct {
	call, body *Pos
	copies     map[*Pos]*Pos
}

// Inline starts a copy of a function. Either origin may be unknown.
func Inline(function, call *Pos) *Inlining {
	in := &Inlining{call: call, body: call, copies: map[*Pos]*Pos{}}
	if function != nil {
		in.body = function.Own()
		in.body.Call = call
	}
	return in
}

// Of returns the origin of the copy of a node that has the origin p. A node with
// none is the function's, or if that has none either, the call's.
func (in *Inlining) Of(p *Pos) *Pos {
	switch {
	case in == nil:
		return p
	case p == nil:
		return in.body
	default:
		return in.extend(p, maxCalls)
	}
}

func (in *Inlining) extend(p *Pos, room int) *Pos {
	if p == nil || room == 0 {
		return in.call
	}
	if in.copies[p] == nil {
		c := *p
		c.Call = in.extend(p.Call, room-1)
		in.copies[p] = &c
	}
	return in.copies[p]
}

// Replacement records that the optimiser has put the code or the value of a definition in
// place of its name. It explains a definition of which no node is left.
type Replacement struct {
	// Within is the definition in whose code that was done, and is nil if that is unknown.
	Of, Within *Definition
	// Constant is set if what took its place is a constant.
	Constant bool
}
