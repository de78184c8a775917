package stdlib

// Later lists, for each module here or in lib/, the names that it or its submodules gained after OCaml 4.13.
// The front end lets such a name hide no other, so that older programs keep their meaning.
// A module that includes another need not repeat what it takes unchanged.
var Later = map[string]string{
	"Array":       "init_matrix map_inplace mapi_inplace find_index find_mapi shuffle",
	"ArrayLabels": "init_matrix map_inplace mapi_inplace find_index find_mapi shuffle",
	"Atomic":      "make_contended",
	"Bigarray":    "float16_elt float16",
	"Bool":        "seeded_hash hash",
	"Bytes": "get_utf_8_uchar set_utf_8_uchar is_valid_utf_8 get_utf_16be_uchar set_utf_16be_uchar " +
		"is_valid_utf_16be get_utf_16le_uchar set_utf_16le_uchar is_valid_utf_16le unsafe_escape",
	"Char":              "seeded_hash hash",
	"Digest":            "of_hex S MD5 BLAKE128 BLAKE256 BLAKE512",
	"Ephemeron":         "make query Bucket",
	"Filename":          "temp_dir",
	"Float":             "signaling_nan quiet_nan seeded_hash",
	"Float_array":       "make_matrix init_matrix map_inplace mapi_inplace find_opt find_index find_map find_mapi shuffle",
	"Float_arrayLabels": "make_matrix init_matrix map_inplace mapi_inplace find_opt find_index find_map find_mapi shuffle",
	"Format": "pp_print_substring print_substring pp_print_substring_as print_substring_as pp_print_nothing " +
		"pp_infinity synchronized_formatter_of_out_channel get_std_formatter get_err_formatter get_stdbuf " +
		"get_str_formatter make_synchronized_formatter pp_print_iter pp_print_array",
	"Fun":        "compose",
	"Int":        "seeded_hash hash",
	"Int32":      "seeded_hash hash",
	"Int64":      "seeded_hash hash",
	"List":       "is_empty find_index find_mapi take drop take_while drop_while",
	"ListLabels": "is_empty find_index find_mapi take drop take_while drop_while",
	"Map_types":  "add_to_list to_list of_list",
	"Memprof":    "t discard",
	"Nativeint":  "seeded_hash hash",
	"MoreLabels": "add_to_list",
	"Obj":        "forcing_tag cont_tag",
	"Printexc":   "string_of_extension_constructor",
	"Scanf":      "scanner_opt scanf_opt bscanf_opt sscanf_opt",
	"Queue":      "drop",
	"Random": "int_in_range int32_in_range nativeint_in_range int64_in_range bits32 bits64 nativebits split " +
		"to_binary_string of_binary_string",
	"Seq": "is_empty uncons length iteri fold_lefti for_all exists find find_index find_map find_mapi iter2 " +
		"fold_left2 for_all2 exists2 equal compare init repeat forever cycle iterate mapi scan take drop " +
		"take_while drop_while group memoize Forced_twice once transpose zip map2 interleave sorted_merge " +
		"product map_product unzip split partition_map partition of_dispenser to_dispenser ints",
	"Set_types": "to_list",
	"Stack":     "drop",
	"Stdlib":    "Domain Dynarray In_channel Mutex Out_channel Type",
	"String": "get_utf_8_uchar is_valid_utf_8 get_utf_16be_uchar is_valid_utf_16be get_utf_16le_uchar " +
		"is_valid_utf_16le hash seeded_hash",
	"Sys": "is_regular_file poll_actions development_version extra_prefix extra_info ocaml_release_info " +
		"ocaml_release",
	"Uchar": "seeded_hash utf_decode utf_decode_is_valid utf_decode_uchar utf_decode_length utf_decode " +
		"utf_decode_invalid utf_8_byte_length utf_16_byte_length",
	"Unix":       "read_bigarray write_bigarray single_write_bigarray",
	"UnixLabels": "read_bigarray write_bigarray single_write_bigarray",
}
