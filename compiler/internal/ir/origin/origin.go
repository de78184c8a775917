// Package origin says where compiled code comes from: a place in the source, the
// definition around that place, and the calls at which it was inlined.
//
//	let double x = x + x
//	let f y = double y * 3   ⇒   the add is at line 1 in double, called at line 2 in f
//
// Origins are debugging information. Passes hand them on, and no code depends on them.
// Nothing here is changed once it is made, so nodes and passes share it freely.
package origin

// Definition is a function that has a name, a functor, or a piece of top-level code.
type Definition struct {
	// Name is empty for top-level code that binds no one name.
	Name string
	// Source is the path of the module's file, and Offset the byte in it at which the
	// defining expression starts. No line directive changes these, so they identify it.
	Source string
	Offset int32
	// Line and Column give the same place as a Pos does.
	Line, Column int32
	// Outer is the definition that it is part of, or nil.
	Outer *Definition
}

// Pos is the origin of a node. The nil Pos is unknown.
type Pos struct {
	// Line counts from 1, and is 0 if only the rest is known. Column counts bytes from 0.
	Line, Column int32
	Scope
}

// Scope is what the nodes of one copy of a definition have in common.
type Scope struct {
	// File is that of the Line. Both follow line directives.
	File string
	// In is the innermost definition around the place, or nil.
	In *Definition
	// Call is the call that this code has replaced, or nil. The chain ends at the
	// function that runs the code, so it lists the frames that inlining has saved.
	Call *Pos
}

// Definition returns p.In, or nil if p is unknown.
func (p *Pos) Definition() *Definition {
	if p == nil {
		return nil
	}
	return p.In
}

// Outermost returns the end of the chain of calls that starts at p.
func (p *Pos) Outermost() *Pos {
	for p != nil && p.Call != nil {
		p = p.Call
	}
	return p
}

// WithoutLine returns the origin of code that is somewhere in the scope of p.
func (p *Pos) WithoutLine() *Pos {
	if p == nil || p.Line == 0 {
		return p
	}
	return &Pos{Scope: p.Scope}
}

// Own returns the origin of code that is added to the body of the function whose origin is p.
// The body has a frame of its own, so the calls that led to the function's closure do not count.
func (p *Pos) Own() *Pos {
	if p == nil {
		return nil
	}
	return &Pos{Scope: Scope{File: p.File, In: p.In}}
}

// StartsDefinition reports whether p is where its own definition's expression starts.
func (p *Pos) StartsDefinition() bool {
	return p.Definition() != nil && p.Line == p.In.Line && p.Column == p.In.Column
}
