(* Constructors are added to a type from anywhere, and told apart at run time. *)
type 'a message = ..
type 'a message += Ping | Data of 'a * int | Record of { mutable hits : int }

module More : sig type 'a message += private Secret of int val secret : 'a message end = struct
  type 'a message += Secret of int
  let secret = Secret 42
end

module Fresh () = struct type 'a message += Mine end
module One = Fresh ()
module Two = Fresh ()

type 'a message += Pong = Ping

let describe = function
  | Pong -> "ping"
  | Data (s, n) -> s ^ string_of_int n
  | Record r -> r.hits <- r.hits + 1; string_of_int r.hits
  | More.Secret n -> string_of_int n
  | One.Mine -> "one"
  | _ -> "unknown"

let () =
  let record = Record { hits = 0 } in
  List.iter (fun m -> print_endline (describe m)) [ Ping; Data ("d", 1); record; record; More.secret; One.Mine; Two.Mine ];
  print_endline Obj.Extension_constructor.(name (of_val record))
