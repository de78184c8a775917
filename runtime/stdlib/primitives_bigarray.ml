(* More of Primitives: bigarrays. Each serves for any number of dimensions. *)

open Bigarray

let caml_ba_create = Genarray.create
let caml_ba_num_dims = Genarray.num_dims
let caml_ba_dim = Genarray.nth_dim
let caml_ba_dim_1 a = Genarray.nth_dim a 0
let caml_ba_dim_2 a = Genarray.nth_dim a 1
let caml_ba_dim_3 a = Genarray.nth_dim a 2
let caml_ba_kind = Genarray.kind
let caml_ba_layout = Genarray.layout
let caml_ba_change_layout = Genarray.change_layout
let caml_ba_get_generic = Genarray.get
let caml_ba_set_generic = Genarray.set
let caml_ba_get_1 a i = Array1.get a i
let caml_ba_get_2 a i j = Array2.get a i j
let caml_ba_get_3 a i j k = Array3.get a i j k
let caml_ba_set_1 a i x = Array1.set a i x
let caml_ba_set_2 a i j x = Array2.set a i j x
let caml_ba_set_3 a i j k x = Array3.set a i j k x
let caml_ba_sub = Array1.sub
let caml_ba_slice = Genarray.slice_left
let caml_ba_blit = Genarray.blit
let caml_ba_fill = Genarray.fill
let caml_ba_reshape = reshape
