package generate

import (
	"regexp"
	"slices"
	"strings"
)

// node is a piece of program: text, or a sequence of pieces.
type node struct {
	text  string
	parts []*node
	// typ is set on an expression, which any other of that type can replace.
	typ *typ
	// optional is set on an item or a clause, which can be left out.
	optional   bool
	constructs []string
}

// binder stands before a name where it is bound.
const binder = "\x00"

// join makes a node of strings and nodes.
func join(t *typ, parts ...any) *node { return (&node{typ: t}).add(parts...) }

func (n *node) add(parts ...any) *node {
	for _, part := range parts {
		if text, ok := part.(string); ok {
			n.parts = append(n.parts, &node{text: text})
		} else {
			n.parts = append(n.parts, part.(*node))
		}
	}
	return n
}

// using records that n shows those constructs.
func (n *node) using(constructs ...string) *node {
	n.constructs = append(n.constructs, constructs...)
	return n
}

func (n *node) droppable() *node {
	n.optional = true
	return n
}

// enclose puts parts between open and end, with a separator.
func enclose(t *typ, open, separator, end string, parts []*node) *node {
	n := join(t, open)
	for i, part := range parts {
		if i > 0 {
			n.add(separator)
		}
		n.add(part)
	}
	return n.add(end)
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, part := range n.parts {
		part.walk(visit)
	}
}

func (n *node) String() string {
	var b strings.Builder
	n.walk(func(n *node) { b.WriteString(n.text) })
	return b.String()
}

func (n *node) clone() *node {
	c := *n
	c.parts = slices.Clone(n.parts)
	for i, part := range c.parts {
		c.parts[i] = part.clone()
	}
	return &c
}

var freshName = regexp.MustCompile(binder + `?[A-Za-z]+_[0-9]+`)

// closed reports whether each name that text uses is bound in it. Names are
// unique and shrinking only removes, so it need not look at scopes.
func closed(text string) bool {
	for _, name := range freshName.FindAllString(text, -1) {
		if !strings.HasPrefix(name, binder) && !bindsName(text, name) {
			return false
		}
	}
	return true
}

func bindsName(text, name string) bool {
	for found := true; found; {
		if _, text, found = strings.Cut(text, binder+name); found && (text == "" || text[0] < '0' || text[0] > '9') {
			return true
		}
	}
	return false
}
