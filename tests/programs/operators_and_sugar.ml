(* Precedence, and the operators that a program may define. *)
let ( let* ) = Option.bind
let ( and* ) a b = match (a, b) with Some a, Some b -> Some (a, b) | _ -> None
let ( let+ ) l f = List.map f l
let ( and+ ) a b = List.concat_map (fun x -> List.map (fun y -> (x, y)) b) a
let ( .%[] ) = Hashtbl.find
let ( .%[]<- ) = Hashtbl.replace
let ( .@(;..) ) m at = m.(at.(0)).(at.(1))
let ( !! ) r = !(!r)
let ( ~% ) n = n * 100
let ( #+ ) a b = a + b
let ( **> ) a b = a - b
let ( |>> ) a b = a - b
let ( @- ) a b = a - b
let show = Printf.printf "%d "

module Vector = struct
  let ( + ) (a, b) (c, d) = (a + c, b + d)
  type t = [] | ( :: ) of int * t
  let rec sum = function [] -> 0 | x :: l -> Stdlib.( + ) x (sum l)
end

let () =
  Option.iter show (let* a = Some 1 and* b = Some 2 and* c = Some 3 in let* d = Some 4 in Some (a + b + c + d));
  List.iter show (let+ a = [ 1; 2 ] and+ b = [ 10; 20 ] in a + b);
  let h = Hashtbl.create 1 in
  h.%["k"] <- 5;
  List.iter show [ h.%["k"]; [| [| 1; 2 |] |].@(0; 1); !!(ref (ref 3)); ~%2; succ 1 #+ 2 * 2 ];
  List.iter show [ 9 **> 5 **> 1; 9 |>> 5 |>> 1; 9 @- 5 @- 1; 1 + 2 * 3 lsl 1; -2 * -3; 7 - -1; -7 / 2; -7 mod 2; 1 lor 2 + 1 ];
  show (fst Vector.((1, 2) + (3, 4)));
  show Vector.(sum [ 1; 2; 3 ]);
  let r = ref (0, 0) in
  if true then r := 1, 2;
  show (snd !r);
  if false then if true then show 1 else show 2;
  show (1 + if false then 1 else 2 + 3);
  show (1 + let x = 2 in x * 3);
  show (truncate (-2. ** 2.));
  begin end;
  let module Array = struct let get _ i = i + 1 end in
  show ().(1);
  for i = 2 downto 1 do show i; done;
  for i = max_int - 1 to max_int do show (max_int - i) done;
  for i = min_int + 1 downto min_int do show (i - min_int) done;
  for _ = 1 to 0 do show 0 done;
  print_newline ()
;;
let x = 1 in print_int x;;
print_newline () [@unknown 1 + 2] [@@deprecated "attributes are ignored"]
