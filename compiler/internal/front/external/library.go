package external

import "strings"

// inLibrary gives the arity of each primitive that the library's unit Primitives defines.
var inLibrary = map[string]int{
	"caml_string_get16": 2, "caml_string_get32": 2, "caml_string_get64": 2,
	"caml_bytes_set16": 3, "caml_bytes_set32": 3, "caml_bytes_set64": 3,
	"bswap16": 1, "bswap_int32": 1, "bswap_int64": 1, "bswap_native": 1,
	"word_size": 1, "int_size": 1, "max_wosize": 1, "big_endian": 1, "backend_type": 1,
	"ostype_unix": 1, "ostype_win32": 1, "ostype_cygwin": 1, "sys_argv": 0,
}

// sameAccess takes an access to bytes and one to strings to the same name.
var sameAccess = strings.NewReplacer("caml_bytes_get", "caml_string_get", "caml_string_set", "caml_bytes_set")

// InLibrary finds the value of Primitives that does what a primitive does. An unchecked access is checked.
func InLibrary(primitive string) (value string, arity int, found bool) {
	value = sameAccess.Replace(strings.TrimPrefix(primitive, builtinMark))
	if strings.HasPrefix(value, "caml_") {
		value = strings.TrimSuffix(value, "u")
	}
	arity, found = inLibrary[value]
	return value, arity, found
}
