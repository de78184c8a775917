// Package ast is the syntax of OCaml source files, as the parser reads it.
// Notations that mean nothing by themselves are gone:
//
//	let f x : t = e    ⇒   let f = fun x -> (e : t)
//	[a; b]             ⇒   a :: (b :: [])
//	a + b, -a, !a      ⇒   (+) a b, (~-) a, (!) a
//	a.(i), s.[i] <- c  ⇒   Array.get a i, String.set s i c
//	M.(e), M.[a]       ⇒   let open M in e, let open M in [a]
//	{x; M.y}, ~l       ⇒   {x = x; M.y = y}, ~l:l
//
// The constructors (), [], ::, true and false have those names. Attributes leave
// no node: they are in File.Attributes, and some set a field of the node that they follow.
package ast

import (
	"strings"

	"rules_ml/compiler/internal/diag"
)

// File is an implementation, which has a Structure, or an interface, which has a Signature.
type File struct {
	Source    *diag.File
	Interface bool
	Structure []Item
	Signature []Item
	// Warnings are those of the lexer.
	Warnings []*diag.Diagnostic
	// Attributes has them all, in the order in which the phrases that they are on end.
	Attributes []Attribute
}

// Attribute is [@Name Word "Text"], where the payload may lack either part. Any more of it is dropped.
type Attribute struct {
	// Name lacks the prefix "ocaml.".
	Name, Word, Text string
	HasText          bool
	// Span is the attribute itself, and On the phrase that it is on. That of a Floating one is the rest of its structure.
	Span, On diag.Span
	Floating bool
}

// Node is what every part of the tree has. Parentheses are in its Span.
type Node struct{ Span diag.Span }

// Base returns n.
func (n *Node) Base() *Node { return n }

// Name is an identifier, or an operator without its parentheses.
type Name struct {
	Span diag.Span
	Text string
}

// Path is a name that modules may qualify: Name if Parent is nil, else
// Parent.Name, or Parent(Arg) if Arg is set.
type Path struct {
	Span        diag.Span
	Parent, Arg *Path
	Name        string
}

func (p *Path) String() string {
	var b strings.Builder
	p.write(&b)
	return b.String()
}

func (p *Path) write(b *strings.Builder) {
	if p.Parent != nil {
		p.Parent.write(b)
		if p.Arg != nil {
			b.WriteByte('(')
			p.Arg.write(b)
			b.WriteByte(')')
			return
		}
		b.WriteByte('.')
	}
	b.WriteString(p.Name)
}

// Label marks a parameter or an argument: ~Name, ?Name if Optional, or nothing
// if Name is empty.
type Label struct {
	Name     string
	Optional bool
}

// LiteralKind tells the sorts of literal apart.
type LiteralKind uint8

// The sorts of literal.
const (
	Int LiteralKind = iota
	Int32
	Int64
	Nativeint
	Char
	Float
	String
)

// Literal is a constant.
type Literal struct {
	Kind LiteralKind
	// Text is the bytes of a String, the one byte of a Char, or a number as it
	// is written, with a "-" if it is negated but with no suffix or underscore.
	Text string
}
