(* First in, first out, as a chain of links from the oldest to the newest. *)

exception Empty

type 'a chain = End | Link of { item : 'a; mutable newer : 'a chain }
type 'a t = { mutable count : int; mutable oldest : 'a chain; mutable newest : 'a chain }

let create () = { count = 0; oldest = End; newest = End }
let length queue = queue.count
let is_empty queue = queue.count = 0

let clear queue =
  queue.count <- 0;
  queue.oldest <- End;
  queue.newest <- End

(* Appends the [count] links from [first] to [last]. *)
let attach queue first last count =
  (match queue.newest with Link link -> link.newer <- first | End -> queue.oldest <- first);
  queue.newest <- last;
  queue.count <- queue.count + count

let add item queue =
  let link = Link { item; newer = End } in
  attach queue link link 1

let transfer source target =
  if not (is_empty source) then begin
    attach target source.oldest source.newest source.count;
    clear source
  end

let peek queue = match queue.oldest with Link link -> link.item | End -> raise Empty

let take queue =
  match queue.oldest with
  | Link { item; newer } ->
      queue.oldest <- newer;
      queue.count <- queue.count - 1;
      if newer == End then queue.newest <- End;
      item
  | End -> raise Empty

let push = add
let top = peek
let pop = take
let peek_opt queue = if is_empty queue then None else Some (peek queue)
let take_opt queue = if is_empty queue then None else Some (take queue)

let fold f first queue =
  let rec along acc = function Link { item; newer } -> along (f acc item) newer | End -> acc in
  along first queue.oldest

let iter f queue = fold (fun () item -> f item) () queue
let to_seq queue = Seq.unfold (function Link { item; newer } -> Some (item, newer) | End -> None) queue.oldest
let add_seq queue s = Seq.iter (fun item -> add item queue) s

let of_seq s =
  let queue = create () in
  add_seq queue s;
  queue

let copy queue = of_seq (to_seq queue)

(* Since OCaml 4.14 *)

let drop queue = ignore (take queue)
