package codec

import "rules_ml/compiler/internal/wire"

// The fields of Cminor.
const (
	cminorName wire.Field = stringsField + 1 + iota
	cminorFunctions
	cminorData
	cminorNodes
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
