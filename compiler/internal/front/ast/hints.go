package ast

// Wish is what an attribute asks for, if anything.
type Wish uint8

// The wishes.
const (
	Unsaid Wish = iota
	Wanted
	Unwanted
)

// Hints are what the attributes of a function, or of the function of a call, say of its code.
type Hints struct {
	// Inline is from [@inline] on a function, and from [@inlined] on a call.
	Inline, TailCall Wish
	TailModCons      bool
}
