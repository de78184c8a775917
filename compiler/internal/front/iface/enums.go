package iface

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/pb"
)

// Each of these tables gives the Go value for each number of one of the schema's enums.

var spaces = []types.Space{
	pb.Interface_SPACE_VALUE:       types.ValueName,
	pb.Interface_SPACE_TYPE:        types.TypeName,
	pb.Interface_SPACE_EXTENSION:   types.ExtensionName,
	pb.Interface_SPACE_MODULE:      types.ModuleName,
	pb.Interface_SPACE_MODULE_TYPE: types.ModuleTypeName,
}

var declKinds = []types.DeclKind{
	pb.Interface_TypeDeclaration_KIND_ABSTRACT:   types.Abstract,
	pb.Interface_TypeDeclaration_KIND_VARIANT:    types.Variant,
	pb.Interface_TypeDeclaration_KIND_RECORD:     types.Record,
	pb.Interface_TypeDeclaration_KIND_EXTENSIBLE: types.Extensible,
}

var builtins = []types.Builtin{
	pb.Interface_BUILTIN_INT:                   types.Int,
	pb.Interface_BUILTIN_CHAR:                  types.Char,
	pb.Interface_BUILTIN_STRING:                types.String,
	pb.Interface_BUILTIN_BYTES:                 types.Bytes,
	pb.Interface_BUILTIN_FLOAT:                 types.Float,
	pb.Interface_BUILTIN_BOOL:                  types.Bool,
	pb.Interface_BUILTIN_UNIT:                  types.Unit,
	pb.Interface_BUILTIN_EXN:                   types.Exn,
	pb.Interface_BUILTIN_ARRAY:                 types.Array,
	pb.Interface_BUILTIN_LIST:                  types.List,
	pb.Interface_BUILTIN_OPTION:                types.Option,
	pb.Interface_BUILTIN_NATIVEINT:             types.Nativeint,
	pb.Interface_BUILTIN_INT32:                 types.Int32,
	pb.Interface_BUILTIN_INT64:                 types.Int64,
	pb.Interface_BUILTIN_LAZY_T:                types.Lazy,
	pb.Interface_BUILTIN_EXTENSION_CONSTRUCTOR: types.ExtensionConstructor,
	pb.Interface_BUILTIN_FLOATARRAY:            types.Floatarray,
	pb.Interface_BUILTIN_FORMAT6:               types.Format6,
}

func spaceOf(item *pb.Interface_Item) types.Space {
	switch item.Declaration.(type) {
	case *pb.Interface_Item_Value:
		return types.ValueName
	case *pb.Interface_Item_Type:
		return types.TypeName
	case *pb.Interface_Item_Extension:
		return types.ExtensionName
	case *pb.Interface_Item_Module:
		return types.ModuleName
	case *pb.Interface_Item_Class:
		return types.ClassName
	case *pb.Interface_Item_ClassType:
		return types.ClassTypeName
	default:
		return types.ModuleTypeName
	}
}
