(* The part of OCaml 4.13's CamlinternalOO that does not depend on how it lays out a class. *)

type tag
type label
type table
type meth
type t
type obj
type closure

let public_method_label name : tag =
  let sum = String.fold_left (fun sum c -> (223 * sum) + Char.code c) 0 name and spare = Sys.int_size - 31 in
  Base_prim.magic ((sum lsl spare) asr spare)

let copy (o : < .. > as 'a) : 'a = Base_prim.magic (Objects.copy (Base_prim.magic o))
let send (o : obj) (label : tag) : t = Base_prim.(Objects.send (magic o) (magic label))

(* OCaml's compiler numbers the methods that it writes compactly by this type. *)
type impl =
  | GetConst | GetVar | GetEnv | GetMeth | SetVar
  | AppConst | AppVar | AppEnv | AppMeth
  | AppConstConst | AppConstVar | AppConstEnv | AppConstMeth | AppVarConst | AppEnvConst | AppMethConst
  | MethAppConst | MethAppVar | MethAppEnv | MethAppMeth
  | SendConst | SendVar | SendEnv | SendMeth
  | Closure of closure
