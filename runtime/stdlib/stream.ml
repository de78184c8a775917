(* Destructive streams: a producer, and a queue of what has been peeked at. *)

exception Failure
exception Error of string

type 'a t = { produce : int -> 'a option; waiting : 'a Queue.t; mutable consumed : int; mutable ended : bool }

let from produce = { produce; waiting = Queue.create (); consumed = 0; ended = false }
let of_string s = from (fun i -> if i < String.length s then Some s.[i] else None)
let of_bytes b = from (fun i -> if i < Bytes.length b then Some (Bytes.get b i) else None)
let of_channel channel = from (fun _ -> try Some (input_char channel) with End_of_file -> None)
let of_list l = { (from (fun _ -> None)) with waiting = Queue.of_seq (List.to_seq l); ended = true }
let count s = s.consumed

let look_ahead s wanted =
  while Queue.length s.waiting < wanted && not s.ended do
    match s.produce (s.consumed + Queue.length s.waiting) with
    | Some item -> Queue.add item s.waiting
    | None -> s.ended <- true
  done

let peek s =
  look_ahead s 1;
  Queue.peek_opt s.waiting

let npeek n s =
  let rec first n items = match items () with Seq.Cons (x, rest) when n > 0 -> x :: first (n - 1) rest | _ -> [] in
  look_ahead s n;
  first n (Queue.to_seq s.waiting)

let take s =
  look_ahead s 1;
  if not (Queue.is_empty s.waiting) then s.consumed <- s.consumed + 1;
  Queue.take_opt s.waiting

let junk s = ignore (take s)
let next s = match take s with Some item -> item | None -> raise Failure
let empty s = if Option.is_some (peek s) then raise Failure

let rec iter f s =
  match take s with
  | Some item ->
      f item;
      iter f s
  | None -> ()

let dump print s =
  print_string ("{count = " ^ string_of_int s.consumed ^ "; data = ");
  Queue.iter (fun item -> print_string "Scons ("; print item; print_string ", ") s.waiting;
  print_endline ((if s.ended then "Sempty" else "Sgen") ^ String.make (Queue.length s.waiting) ')' ^ "}")

(* Streams made of others. Each takes from its parts only as it is read. *)

let slazy make =
  let source = lazy (make ()) in
  from (fun _ -> take (Lazy.force source))

let iapp front back = from (fun _ -> match take front with None -> take back | found -> found)
let ising item = of_list [ item ]
let icons item back = iapp (ising item) back
let lapp make back = iapp (slazy make) back
let lsing make = slazy (fun () -> ising (make ()))
let lcons make back = iapp (lsing make) back

(* Nothing writes to a stream that has ended, so one serves for all types. *)
let nothing : unit t = { produce = (fun _ -> None); waiting = Queue.create (); consumed = 0; ended = true }
let sempty = Base_prim.magic nothing
