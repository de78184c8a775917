# What C may call. The target's c.s defines the macro and the two ways in.

	.irp name,alloc,alloc_small,alloc_string,alloc_custom,alloc_custom_mem,alloc_final,modify,initialize,raise,minor_collection
	entry caml_\name, c_\name, c_enter
	.endr
	.irp name,register_global_root,remove_global_root,named_value,register_custom_operations,_serialize,_deserialize,_ba_describe,_ba_store
	entry caml_\name, c_\name, c_enter
	.endr
	.irp name,register_generational_global_root,remove_generational_global_root,modify_generational_global_root
	entry caml_\name, c_\name, c_enter
	.endr

# These run ML code, which may use floats.
	.irp name,callback,callback2,callback3,callbackN,process_pending_actions,startup
	entry caml_\name, c_\name, c_enter_ml
	entry caml_\name\()_exn, c_\name\()_exn, c_enter_ml
	.endr
	entry caml_main, c_startup, c_enter_ml
	entry caml_shutdown, c_shutdown, c_enter_ml
	entry ml_default_main, c_run_program, c_enter_ml

	.data
	.balign	8
	.weak	exit, environ
c_exit:	.dc.a	exit
c_environ:
	.dc.a	environ

# The oldest handler record.
c_last_handler:
	.dc.a	0, c_nobody_handles
