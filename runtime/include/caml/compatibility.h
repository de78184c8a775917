/* The names without a prefix that old stubs use. CAML_NAME_SPACE leaves them out. */
#ifndef ML_CAML_COMPATIBILITY_H
#define ML_CAML_COMPATIBILITY_H

#define alloc caml_alloc
#define alloc_array caml_alloc_array
#define alloc_custom caml_alloc_custom
#define alloc_final caml_alloc_final
#define alloc_shr caml_alloc_shr
#define alloc_small caml_alloc_small
#define alloc_string caml_alloc_string
#define alloc_tuple caml_alloc_tuple
#define array_bound_error caml_array_bound_error
#define callback caml_callback
#define callback2 caml_callback2
#define callback2_exn caml_callback2_exn
#define callback3 caml_callback3
#define callback3_exn caml_callback3_exn
#define callbackN caml_callbackN
#define callbackN_exn caml_callbackN_exn
#define callback_exn caml_callback_exn
#define convert_flag_list caml_convert_flag_list
#define copy_double caml_copy_double
#define copy_int32 caml_copy_int32
#define copy_int64 caml_copy_int64
#define copy_nativeint caml_copy_nativeint
#define copy_string caml_copy_string
#define copy_string_array caml_copy_string_array
#define deserialize_error caml_deserialize_error
#define enter_blocking_section caml_enter_blocking_section
#define failwith caml_failwith
#define hash_variant caml_hash_variant
#define initialize caml_initialize
#ifndef __cplusplus
#define invalid_argument caml_invalid_argument
#endif
#define leave_blocking_section caml_leave_blocking_section
#define modify caml_modify
#define raise_constant caml_raise_constant
#define raise_end_of_file caml_raise_end_of_file
#define raise_not_found caml_raise_not_found
#define raise_out_of_memory caml_raise_out_of_memory
#define raise_sys_error caml_raise_sys_error
#define raise_with_arg caml_raise_with_arg
#define raise_with_string caml_raise_with_string
#define raise_zero_divide caml_raise_zero_divide
#define register_custom_operations caml_register_custom_operations
#define register_global_root caml_register_global_root
#define remove_global_root caml_remove_global_root
#define stat_alloc caml_stat_alloc
#define stat_free caml_stat_free
#define stat_resize caml_stat_resize
#define string_length caml_string_length

#endif
