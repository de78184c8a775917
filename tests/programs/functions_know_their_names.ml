let say s = print_endline s
let call f = f ()

module Outer = struct
  let value = say __FUNCTION__; fun () -> call (fun () -> say __FUNCTION__)
  let ( <+> ) _ _ = let local = __FUNCTION__ and helper () = __FUNCTION__ in say local; say (helper ())
end

class greeter name = object method greet () = say (name ^ __FUNCTION__) end

let () =
  let here = __FUNCTION__ in
  say here;
  Outer.(value (); 1 <+> 2);
  (new greeter "in ")#greet ();
  say (object method plain = __FUNCTION__ end)#plain
