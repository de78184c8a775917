package typed

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// Classes is the item that defines classes. They are Recursive if one makes an object of the group.
type Classes struct {
	Recursive bool
	Classes   []Class
}

func (*Classes) isItem() {}

// Class binds Var. Its Expr is a Function, an Apply or a Let around ClassNames and Objects.
type Class struct {
	Var  *types.Path
	Expr Expr
}

// The expressions of objects and classes. Self is the first of the Selves of an Object around the place.
type (
	// Object is a class's body if Class, and else makes an object. Body is its type as a
	// class. In its methods and initializers, each of Selves is the object.
	Object struct {
		Node
		Class   bool
		Body    *types.Type
		Selves  []*types.Path
		Members []*Member
	}
	// ClassName is a class.
	ClassName struct {
		Node
		Class *types.Path
	}
	// New is the function that makes objects of a class, or the object if it takes no argument.
	New struct {
		Node
		Class *types.Path
	}
	// Send calls a public method.
	Send struct {
		Node
		Object Expr
		Method string
	}
	// Own is an instance variable of Self or the result of one of its methods, as the prefix of Name says.
	Own struct {
		Node
		Self *types.Path
		Name string
	}
	// SetVariable changes an instance variable. Name has its prefix.
	SetVariable struct {
		Node
		Self  *types.Path
		Name  string
		Value Expr
	}
	// Override copies Self, with new Values for the instance variables that have the Names.
	Override struct {
		Node
		Self   *types.Path
		Names  []string
		Values []Expr
	}
)

// Member is a part of an Object that does something. Name has the prefix of its kind.
type Member struct {
	Kind ast.MemberKind
	Name string
	Expr Expr
	// Parent is the type of the class that is inherited.
	Parent *types.Type
	// Inherited lists the methods of that class which are called through its name.
	// Each is a variable with the method's name: a function of the object.
	Inherited []*types.Path
}

// ObjectParts lists the expressions directly inside one of the forms above.
func ObjectParts(e Expr) (parts []Expr) {
	switch e := e.(type) {
	case *Object:
		for _, m := range e.Members {
			parts = append(parts, m.Expr)
		}
	case *Send:
		return []Expr{e.Object}
	case *SetVariable:
		return []Expr{e.Value}
	case *Override:
		return e.Values
	}
	return parts
}

// Prelude splits a class into the definitions that are evaluated once, and the rest.
func (c Class) Prelude() (lets []*Let, rest Expr) {
	rest = c.Expr
	for let, is := rest.(*Let); is && !let.Apart; let, is = rest.(*Let) {
		lets, rest = append(lets, let), let.Body
	}
	return lets, rest
}
