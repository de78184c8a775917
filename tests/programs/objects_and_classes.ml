let say = print_endline

class virtual shape name =
  let () = say ("making " ^ name) in
  object (self)
    val mutable scale = 1.
    method virtual private side : float
    method area = self#side *. self#side *. scale
    method grow by = scale <- scale *. by
    method describe = Printf.sprintf "%s %g" name self#area
    method doubled = {<scale = 2. *. scale>}
    initializer say ("ready " ^ self#describe)
  end

class square ?(name = "square") side =
  object
    inherit shape name
    method private side = side
  end

class loud side =
  object (self)
    initializer say "before"
    inherit square ~name:"loud" side as super
    val mutable calls = 0

    method! describe =
      calls <- calls + 1;
      String.uppercase_ascii super#describe ^ string_of_int calls

    method reset = scale <- 1.
    initializer say "after"
  end

let () =
  let s = new square 2. and l = new loud 3. in
  let big = l#doubled in
  l#grow 10.;
  List.iter (fun (o : shape) -> say o#describe) [ s; (l :> shape); (big :> shape); Oo.copy s ];
  l#reset;
  Printf.printf "%g %b %b %b\n" l#area (l = l) (l = big) (Oo.id l < Oo.id big)

(* What a class type hides is not what a subclass defines under that name. *)
class type counter = object method next : int end

class hidden : counter =
  object (self)
    val mutable state = 0
    method private step = 5
    method next = state <- state + self#step; state
  end

class other =
  object (self)
    inherit hidden
    val state = "text"
    method step = state ^ string_of_int self#next
  end

let () = let o = new other in ignore o#next; say o#step

class numbered =
  let count = ref 0 in
  let () = say "once" in
  fun prefix -> object val name = incr count; prefix ^ string_of_int !count method name = name end

class left = object inherit numbered "l" method who = "left" end
class right = object method who = "right" end
class both = object inherit left as l inherit right as r method all = l#who ^ r#who ^ l#name end

let () = say (new numbered "n")#name; say (new both)#all; say (new both)#who

class ['a] stack (items : 'a list) =
  object (self : 'self)
    val items = items
    method push x = {<items = x :: items>}
    method fold : 'b. ('b -> 'a -> 'b) -> 'b -> 'b = fun f start -> List.fold_left f start items
    method size = self#fold (fun n _ -> n + 1) 0
    method longer (other : 'self) = self#size > other#size
  end

let () =
  let s = ((new stack [ 1.5 ])#push 2.)#push 3. in
  Printf.printf "%g %s %b\n" (s#fold ( +. ) 0.) (s#fold (fun t x -> t ^ string_of_float x) "") (s#longer (new stack []))

class even n = object method value : int = n method next = new odd (n + 1) end
and odd n = object method value : int = -n method next = new even (n + 1) end

let () = Printf.printf "%d\n" (new even 0)#next#next#next#value

let account start =
  object (outer)
    val mutable balance = start
    method balance = balance
    method view = object method add n = balance <- balance + n; outer#balance end
    method loop n = if n = 0 then balance else outer#loop (n - 1)
  end

let total l = List.fold_left (fun n o -> n + o#balance) 0 l

let () =
  let a = account 1 and b = account 10 in
  ignore (a#view#add 5);
  Printf.printf "%d %d\n" (total [ a; b ]) (b#loop 1_000_000)

module Make (X : sig class base : int -> counter end) = struct
  class twice n = object inherit X.base n as super method! next = 2 * super#next end
  let twice = "a value of the same name"
end

module M = Make (struct class base n = object method next : int = n end end)

let () = Printf.printf "%d %s\n" (object inherit M.twice 21 end)#next M.twice
