(* Last in, first out. *)

exception Empty

type 'a t = { mutable items : 'a list; mutable depth : int }

let create () = { items = []; depth = 0 }
let copy { items; depth } = { items; depth }
let length stack = stack.depth
let is_empty stack = stack.depth = 0

let set stack items depth =
  stack.items <- items;
  stack.depth <- depth

let clear stack = set stack [] 0
let push x stack = set stack (x :: stack.items) (stack.depth + 1)
let top stack = match stack.items with x :: _ -> x | [] -> raise Empty

let pop stack =
  match stack.items with
  | x :: below ->
      set stack below (stack.depth - 1);
      x
  | [] -> raise Empty

let top_opt stack = if is_empty stack then None else Some (top stack)
let pop_opt stack = if is_empty stack then None else Some (pop stack)
let iter f stack = List.iter f stack.items
let fold f first stack = List.fold_left f first stack.items
let to_seq stack = List.to_seq stack.items
let add_seq stack s = Seq.iter (fun x -> push x stack) s

let of_seq s =
  let stack = create () in
  add_seq stack s;
  stack

(* Since OCaml 4.14 *)

let drop stack = ignore (pop stack)
