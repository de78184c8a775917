package stdlib

import "maps"

// Deprecated gives, for each module, the names whose use OCaml 4.13 reports, and advice on each.
var Deprecated = map[string]map[string]string{
	"Array":        arrays,
	"ArrayLabels":  arrays,
	"Bytes":        letterCase,
	"BytesLabels":  letterCase,
	"Char":         letterCase,
	"Filename":     {"temp_dir_name": "Use get_temp_dir_name."},
	"Format":       formats,
	"Lazy":         {"lazy_from_fun": "Use from_fun.", "lazy_from_val": "Use from_val.", "lazy_is_val": "Use is_val."},
	"Obj":          objects,
	"Scanf":        {"stdib": "Use Scanning.stdin.", "fscanf": useBuffer, "kfscanf": useBuffer},
	"Stdlib":       {"&": "Use &&.", "or": "Use ||.", "Pervasives": "Use Stdlib."},
	"String":       mutableStrings,
	"StringLabels": mutableStrings,
}

const (
	useBuffer     = "Scan a buffer from Scanning.from_channel."
	useBytes      = "A string cannot change: use Bytes."
	useExtension  = "Use the module Extension_constructor."
	useOutput     = "Use the functions for formatter_out_functions."
	useStringTags = "Use its like with stag in the name."
)

var (
	arrays     = map[string]string{"create": "Use make.", "make_float": "Use create_float.", "create_matrix": "Use make_matrix."}
	letterCase = map[string]string{
		"uppercase": "Use uppercase_ascii.", "lowercase": "Use lowercase_ascii.",
		"capitalize": "Use capitalize_ascii.", "uncapitalize": "Use uncapitalize_ascii.",
	}
	mutableStrings = with(letterCase, map[string]string{
		"create": useBytes, "set": useBytes, "fill": useBytes, "unsafe_set": useBytes, "unsafe_fill": useBytes,
		"copy": "A string cannot change, and needs no copy.",
	})
	formats = map[string]string{
		"bprintf": "Use formatter_of_buffer.", "kprintf": "Use ksprintf.",
		"set_all_formatter_output_functions": useOutput, "pp_set_all_formatter_output_functions": useOutput,
		"get_all_formatter_output_functions": useOutput, "pp_get_all_formatter_output_functions": useOutput,
		"open_tag": useStringTags, "pp_open_tag": useStringTags, "close_tag": useStringTags, "pp_close_tag": useStringTags,
		"formatter_tag_functions": useStringTags, "set_formatter_tag_functions": useStringTags, "pp_set_formatter_tag_functions": useStringTags,
		"get_formatter_tag_functions": useStringTags, "pp_get_formatter_tag_functions": useStringTags,
	}
	objects = map[string]string{
		"set_tag": "Use with_tag.", "truncate": "", "final_tag": "Use custom_tag.", "marshal": "Use Marshal.", "unmarshal": "Use Marshal.",
		"extension_constructor": useExtension, "extension_name": useExtension, "extension_id": useExtension,
	}
)

func with(some, more map[string]string) map[string]string {
	maps.Copy(more, some)
	return more
}
