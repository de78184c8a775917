exception Stop
exception Code of int
exception Pair of string * float

(* Printing is opaque, or inlined copies of it would be most of each program. It is given
   numbers of its own, so that those of the program do not escape. *)
let emit_char = Sys.opaque_identity print_char
let emit_int = Sys.opaque_identity (fun n -> print_int (lnot n); print_char ' ')
let trace n = emit_int (lnot n)
let emit_int64 = Sys.opaque_identity (fun n ->
  for i = 0 to 2 do trace (Int64.to_int (Int64.shift_right (Int64.neg n) (24 * i)) land 0xffffff) done)
let show_int = trace
let show_unit () = emit_char '.'
let show_bool b = emit_char (if b then 'T' else 'F')
let show_char c = trace (Char.code c)
let show_string = Sys.opaque_identity (fun s -> String.iter show_char s; emit_char '"')
let show_int64 n = emit_int64 (Int64.neg n)
let show_int32 n = show_int64 (Int64.of_int32 n)
let emit_float = Sys.opaque_identity (fun x -> if x <> x then emit_char 'N' else show_int64 (Int64.bits_of_float (-. x)))
let show_float x = emit_float (-. x)
let show_list show l = List.iter show l; emit_char ']'
let show_array show a = Array.iter show a; emit_char '|'
let show_option show = function None -> emit_char '-' | Some x -> show x
let show_ref show r = show !r
let show_lazy_t show l = show (Lazy.force l)
let show_call x show f = show (f x)
let show_tuple2 f g (x, y) = f x; g y
let show_tuple3 f g h (x, y, z) = f x; g y; h z
let report = Sys.opaque_identity (function
  | Stop -> print_string "Stop "
  | Code n -> print_string "Code "; trace n
  | Pair (s, x) -> show_string s; show_float x
  | Division_by_zero -> print_string "Division "
  | Match_failure _ -> print_string "Match "
  | Assert_failure _ -> print_string "Assert "
  | _ -> print_string "Other ")

let inputs f = let f = Sys.opaque_identity f in for i = 0 to 3 do try f i with e -> report e done
let never = Sys.opaque_identity false

type hidden
type cells = { mutable first : float; mutable second : float }
external identity_cast : 'a -> 'b = "%identity"
external opaque_cast : 'a -> 'b = "%opaque"
external apply_as : ('a -> 'a) -> 'a -> 'b = "%apply"
let apply_cast x = apply_as (fun y -> y) x
external first_as : 'a * unit -> 'b = "%field0"
let field_cast x = first_as (x, ())
let repr_cast x = Obj.obj (Obj.repr x)
let erased = let rec f _ = Obj.repr f in Obj.repr f
let identity x = x
let compose f g x = f (g x)
let curry f x y = f (x, y)
let uncurry f (x, y) = f x y
let spread f a n x b = f a () n "" x [n] b (n + 1) a
let finally f last = match f () with x -> last (); x | exception e -> last (); raise e
let rec iterate n f x = if n = 0 then x else iterate (n - 1) f (f x)
let rec alternate n f g x = if n = 0 then x else f (alternate (n - 1) g f x)
let rec count_down n f x k = if n = 0 then k x else count_down (n - 1) f x (fun y -> k (f n y))
let rec map f = function [] -> [] | x :: l -> f x :: map f l
let rec fold f a = function [] -> a | x :: l -> fold f (f a x) l
let rec take n = function x :: l when n > 0 -> x :: take (n - 1) l | _ -> []
let rec build n f = if n = 0 then [] else let x = f n in x :: build (n - 1) f
let churn n = ignore (Sys.opaque_identity (build n (fun i -> (i, float_of_int i))))
let element a i default = if i < Array.length a then a.(i) else default
let square_float x = x *. x
let square_int32 x = Int32.mul x x
let square_int64 x = Int64.mul x x
let empty = Bytes.empty
let payload () = Bytes.make 1000 'p'
let show_bytes b = trace (Bytes.length (Sys.opaque_identity b))
let litter = Sys.opaque_identity (ref (Some 0))
let wait = Sys.opaque_identity (fun () -> for i = 1 to 120 do litter := Some i done)
let clip s = if String.length s > 20 then String.sub s 3 9 else s
