let say s x = print_string s; x
let line name f = print_string (name ^ ": "); f (); print_newline ()

let counter =
  object (self)
    val mutable n = 0
    method bump = n <- n + 1; n
    method add = let seen = say "add " n in fun a b -> seen + a + b
    method own = self#add (say "a " self#bump) (say "b " 1)
    method labelled = say "labelled " (fun ~x ~y -> x - y)
  end
let () = line "send" (fun () -> print_int ((say "object " counter)#add (say "a " counter#bump) (say "b " 1)))
let () = line "self" (fun () -> print_int counter#own)
let () = line "gap" (fun () -> let f = counter#labelled ~y:(say "y " 1) in print_int (f ~x:(say "x " 3)))

class base (x : int) = let () = say "base " () in object val v = say "v " x method v = v initializer say "init " () end
class staged = let () = say "once " () in fun a -> let () = say "a " () in fun b -> object method sum : int = a + b end
class type seen = object method v : int end
class constrained : seen = let () = say "constrained " () in base 1
class opened = let open List in let n = say "opened " (length []) in base n
class applied = (let () = say "head " () in base) (say "argument " 2)
class partial = staged (say "partial " 1)
class heir = object
  val a = say "before " 1
  inherit (let () = say "parent " () in base (say "argument " 3))
  val b = say "after " 2
  initializer say "own " ()
end
class defaults ?(d = say "default " 1) () = let () = say "body " () in object method d : int = d end
class late ?(d = say "default " 1) a b = object method d : int = d + a + b end
class two a b = object method m : int = a + b end
class calls = two (say "first " 1) (say "second " 2)
let () = print_newline ()
let twice name f = line name (fun () -> f (); print_string "| "; f ())
let () = twice "staged" (fun () -> let f = new staged 1 in print_int (f (say "b " 2))#sum)
let () = twice "constrained" (fun () -> ignore (new constrained))
let () = twice "opened" (fun () -> ignore (new opened))
let () = twice "applied" (fun () -> ignore (new applied))
let () = twice "partial" (fun () -> let f = new partial in ignore (f (say "last " 2)))
let () = twice "heir" (fun () -> ignore (new heir))
let () = twice "defaults" (fun () -> ignore (new defaults (say "unit " ())))
let () = twice "late" (fun () -> let f = new late 1 in ignore (f (say "b " 2)))
let () = twice "calls" (fun () -> ignore (new calls))
let () = twice "new" (fun () -> ignore (new two (say "first " 1) (say "second " 2)))

let copier =
  object
    val mutable a = 1
    val b = 2
    method copy = {< a = say "a " 3; b = (a <- 7; say "b " 4) >}
    method keep = {< b = (a <- 9; 5) >}
    method show = Printf.printf "%d %d " a b
  end
let () = line "copy" (fun () -> copier#copy#show; copier#keep#show; copier#show)

class parent = object method m = say "parent " (fun x -> x + 1) end
class child = object inherit parent as super method! m = let k = super#m (say "x " 1) in fun y -> k + y end
let () = line "super" (fun () -> print_int ((new child)#m (say "y " 2)))
let () = twice "literal" (fun () -> ignore (object val a = say "a " 1 inherit base (say "x " 1) val b = say "b " 2 end))
