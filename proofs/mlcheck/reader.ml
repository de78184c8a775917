(* Reads a file of proto/term.proto as a module of Syntax.v. This is trusted.
   The numbers below are those of the schema's fields. *)

open Proved
module List = Stdlib.List
module N = Numerals
module W = Wire

(* The file is sound, but has what the semantics lacks. *)
exception Beyond of string

type t = { ir : ir; name : string; content : module0 }

let at = W.at
let map f l = List.rev (List.rev_map f l)
let natural m n = match W.int m n with i when i < 0 -> W.malformed "a number is negative" | i -> i
let kind = at [| Value; Immediate; Float; Int32; Int64 |]
let op o operands = Op (o, operands, [])

(* Each node's roots are a change to those before them. *)
let changed (previous : int list) (change : W.message) : int list =
  let first = W.int change 1 and last = List.length previous - W.int change 2 in
  let part test = List.filteri (fun i _ -> test i) previous in
  part (fun i -> i < first) @ W.ints change 3 @ part (fun i -> i >= last)

let all_roots (nodes : W.rows) : int list array =
  let previous = ref [] in
  let roots node =
    match W.messages node 1 with
    | [] -> []
    | _ :: _ :: _ -> W.malformed "a node has its roots twice"
    | [ change ] -> previous := changed !previous change; !previous
  in
  Array.init nodes.count (fun i -> roots (W.row nodes i))

let read_unit (ir : ir) (content : W.slice) : t =
  let u, long = W.parse_long content [ 6; 10 ] in
  let named = match ir with Eml | Numbered | Nml -> false | Fml | Mon | Fminor -> true in
  let table n f = Array.of_list (map f (W.slices u n)) in
  let strings = table 1 W.text and nodes = long 10 in
  let symbols = Array.map (fun s -> lazy (N.symbol s)) strings in
  let roots_of = if ir = Fminor then at (all_roots nodes) else fun _ -> [] in
  let symbol m n = Lazy.force (at symbols (W.int m n)) in
  let types = table 5 (fun t -> map (fun c -> W.bool c 2) (W.messages (W.parse t) 2)) in
  let declared i v =
    if W.bool v 2 then raise (Beyond "a mutable variable");
    variable (match ir with Mon | Fminor -> kind (W.int v 1) | _ -> Value) (N.ordinal i)
  in
  let variables = Array.init (long 6).count (fun i -> declared i (W.row (long 6) i)) in
  (* A nameless variable is named by its depth, as if the table listed those in scope. *)
  let binders depth ids = if named then map (at variables) ids else List.mapi (fun i _ -> at variables (depth + i)) ids in
  let literal l =
    let number k n = LNumber (k, N.z64 n) in
    match l with
    | [ (1, n) ] -> LInt (N.z64 (W.signed (W.number_of n)))
    | [ (2, n) ] -> number Float (W.number_of n)
    | [ (3, n) ] -> number Int32 (W.signed (W.number_of n))
    | [ (4, n) ] -> number Int64 (W.signed (W.number_of n))
    | [ (5, _) ] -> LString (N.bytes (at strings (W.int l 5)))
    | [ (6, _) ] when natural l 6 < 12 -> LException (N.ordinal (W.int l 6))
    | _ -> W.malformed "a literal is unknown"
  in
  let operation m =
    let immediate =
      match List.filter (fun (n, _) -> 3 <= n && n <= 8) m with
      | [] -> 0
      | [ (n, _) ] -> natural m n
      | _ -> W.malformed "a primitive has two immediates"
    in
    match if natural m 1 = 0 then None else prim_of_number (N.ordinal (W.int m 1 - 1)) with
    | Some Praise -> Raise
    | Some Pcaptured -> Captured (N.nat immediate)
    | Some p -> Prim (p, N.z immediate)
    | None -> W.malformed "a primitive is unknown"
  in
  let init unit_name = N.symbol (unit_name ^ ".#init") in
  let used = Array.make nodes.count false in
  let rec term (depth : int) (i : int) : term =
    if at used i then W.malformed "a node is named twice";
    used.(i) <- true;
    let form, m =
      match List.filter (fun (n, _) -> n <> 1) (W.row nodes i) with
      | [ (n, content) ] -> (n, W.parse (W.slice_of content))
      | _ -> W.malformed "a node has no one form"
    in
    let roots = map (at variables) (roots_of i) in
    let child n = term depth (W.int m n) and children n = map (term depth) (W.ints m n) in
    let inside xs n = term (depth + List.length xs) (W.int m n) and bound n = binders depth (W.ints m n) in
    let arms pattern n = map (fun arm -> (pattern (W.signed (W.int64 arm 1)), term depth (W.int arm 2))) (W.messages m n) in
    let default n = Option.map (term depth) (W.optional m n) and label () = N.z (W.int m 1) in
    let strict o operands = Op (o, operands, roots) in
    match form with
    | 2 when W.has m (if named then 1 else 2) -> W.malformed "a variable is named as in another IR"
    | 2 -> Var (at variables (if named then W.int m 2 else depth - 1 - natural m 1))
    | 3 -> strict (Const (literal m)) []
    | 4 -> strict (Global (symbol m 1)) []
    | 5 when W.int m 3 = 0 -> let xs = bound 1 in Fun (xs, inside xs 2)
    | 6 -> strict Apply (child 1 :: children 2)
    | 7 when List.length (W.ints m 1) < 2 -> let xs = bound 1 in Let (List.nth_opt xs 0, child 2, inside xs 3)
    | 8 -> (
        let xs = bound 1 in
        let functions = map (term (depth + List.length xs)) (W.ints m 2) in
        let closure = function Op (Closure f, slots, _) -> (f, slots) | _ -> W.malformed "a let rec binds no closure" in
        if List.compare_lengths xs functions <> 0 then W.malformed "a let rec lacks a function";
        match named with
        | true -> LetClosures (List.combine xs (map closure functions), roots, inside xs 3)
        | false -> LetRec (List.combine xs functions, inside xs 3))
    | 9 -> Case (child 1, Ranges (Some (N.z 2), Z0), [ (Key (KInt (N.z 1)), child 2); (Key (KInt Z0), child 3) ], None)
    | 10 -> (
        match W.optional m 9 with
        | None -> strict (operation m) (children 2)
        | Some callee ->
            (* The description of a function of C is the call's first operand, as it is in Cminor. *)
            strict (operation m) (Op (Const (LString (N.bytes (at strings callee))), [], []) :: children 2))
    | 11 -> strict (Block (N.z (natural m 1), W.bool m 2)) (children 3)
    | 12 ->
        let cases = arms (fun n -> Key (KInt (N.z64 n))) 4 @ arms (fun n -> Key (KTag (N.z64 n))) 5 in
        Case (child 1, Ranges (Option.map N.z (W.optional m 2), N.z (W.int m 3)), cases, default 6)
    | 13 -> let xs = bound 2 in Join (label (), xs, child 3, inside xs 4)
    | 14 -> strict (Jump (label ())) (children 2)
    | 15 -> strict (Call (symbol m 1)) (children 2)
    | 16 -> let xs = bound 2 in Loop (label (), xs, children 3, inside xs 4)
    | 17 -> let xs = binders depth [ W.int m 1 ] in Try (child 2, List.hd xs, inside xs 3)
    | 18 -> strict (Construct (at types (W.int m 1), N.nat (W.int m 2), W.bool m 3)) (children 4)
    | 19 -> Case (child 2, Variant (at types (W.int m 1)), arms (fun n -> Constructor (N.nat (W.small n))) 3, default 4)
    | 22 -> strict (Call (init (at strings (W.int m 1)))) []
    | 23 -> strict (Closure (symbol m 1)) (children 2)
    | 24 -> strict (SetGlobal (symbol m 1)) [ child 2 ]
    | 5 | 7 | 21 -> raise (Beyond "several results")
    | 20 -> raise (Beyond "a mutable variable")
    | _ -> W.malformed "a form is unknown"
  in
  let name = at strings (W.int u 2) and start = Option.map (term 0) (W.optional u 8) in
  let defs = List.filter_map (fun d -> Option.map (fun body -> (symbol d 1, term 0 body)) (W.optional d 3)) (W.messages u 7) in
  let func f =
    let returns = match W.ints f 5 with [ k ] -> kind k | _ -> raise (Beyond "several results") in
    (symbol f 1, { parameters = binders 0 (W.ints f 3); has_closure = W.bool f 4; returns; code = term 0 (W.int f 6) })
  in
  let procedure code = { parameters = []; has_closure = false; returns = Value; code } in
  (* Functions have their value from the start. So does other data from Fml on, and in the unit that no one initialises. *)
  let code, data = List.partition (function _, (Fun _ | Op (Closure _, [], _)) -> true | _ -> false) defs in
  let data, computed = if named || start <> None then (data, []) else ([], data) in
  let flat = function
    | g, Op ((Prim (Pmake_floats, _) | Prim (Pmake_array, Zpos (XI XH))), floats, _) -> (g, op (Block (floats_tag, true)) floats)
    | d -> d
  in
  let set rest (g, t) = Let (None, op (SetGlobal g) [ t ], rest) in
  let procedures =
    if named then []
    else
      (init name, procedure (List.fold_left set (op (Const (LInt Z0)) []) (List.rev computed)))
      :: map (fun t -> (main, procedure t)) (Option.to_list start)
  in
  let exported n = List.filter_map (fun d -> if W.bool d 2 then Some (symbol d 1) else None) (W.messages u n) in
  let exports = exported 7 @ exported 9 @ map fst procedures and functions = procedures @ map func (W.messages u 9) in
  { ir; name; content = { module_name = N.symbol name; exports; statics = code @ map flat data; functions } }

let read : int * W.slice -> t = function
  | n, u when 6 <= n && n <= 11 -> read_unit [| Eml; Numbered; Nml; Fml; Mon; Fminor |].(n - 6) u
  | 12, _ -> raise (Beyond "Cminor")
  | _ -> W.malformed "it holds no IR"

(* Reads a file for the command [tool], or ends the process. *)
let load (read : int * W.slice -> 'a) (tool : string) (path : string) : 'a =
  let fail status message = prerr_endline (tool ^ ": " ^ message); exit status in
  match W.load (fun data -> read (W.payload data)) path with
  | Ok u -> u
  | Error why -> fail 2 why
  | exception Beyond what -> fail 1 (path ^ ": cannot judge it: the semantics does not cover " ^ what)
