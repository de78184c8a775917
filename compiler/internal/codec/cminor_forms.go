package codec

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/wire"
)

// The fields of Cminor.
const (
	cminorName wire.Field = stringsField + 1 + iota
	cminorFunctions
	cminorData
	cminorNodes
	cminorOrigins
)

// The fields of Cminor.Node.
const (
	nodePlace wire.Field = 1 + iota
	localNode
	intNode
	addressNode
	loadNode
	operationNode
	sharedNode
	assignNode
	storeNode
	callNode
	ifNode
	returnNode
	blockNode
	exitNode
	setSharedNode
	floatNode
	stackDataNode
	tailCallNode
	raiseNode
	tryNode
	switchNode
	loopNode
)

// The fields of Cminor.Item.
const (
	wordItem wire.Field = 1 + iota
	addressItem
	int32Item
	int64Item
	textItem
	zerosItem
)

// cminorVisitor is given the places of a statement's children.
type cminorVisitor interface {
	visitExpression(**cminor.Expr)
	visitStatements([]cminor.Stmt)
}

// visitChildren follows the order of the fields in the message of s.
func visitChildren(s cminor.Stmt, v cminorVisitor) {
	switch s := s.(type) {
	case *cminor.Assign:
		v.visitExpression(&s.Value)
	case *cminor.SetShared:
		v.visitExpression(&s.Value)
	case *cminor.Store:
		v.visitExpression(&s.Address)
		v.visitExpression(&s.Value)
	case *cminor.Call:
		v.visitExpression(&s.Target)
		visitExpressions(s.Args, v)
	case *cminor.TailCall:
		v.visitExpression(&s.Target)
		visitExpressions(s.Args, v)
	case *cminor.Return:
		visitExpressions(s.Values, v)
	case *cminor.Raise:
		v.visitExpression(&s.Value)
	case *cminor.Try:
		v.visitStatements(s.Body)
		v.visitStatements(s.Handler)
	case *cminor.If:
		v.visitExpression(&s.Condition)
		v.visitStatements(s.Then)
		v.visitStatements(s.Else)
	case *cminor.Switch:
		v.visitExpression(&s.Value)
	case *cminor.Block:
		v.visitStatements(s.Body)
	case *cminor.Loop:
		v.visitStatements(s.Body)
	}
}

func visitExpressions(list []*cminor.Expr, v cminorVisitor) {
	for i := range list {
		v.visitExpression(&list[i])
	}
}
