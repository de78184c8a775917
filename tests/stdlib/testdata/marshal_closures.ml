let copy (v : 'a) : 'a = Marshal.from_string (Marshal.to_string v [ Closures ]) 0
let attempt f = print_endline (try f () with Invalid_argument why | Failure why -> String.sub why 0 (min 30 (String.length why)))

let () =
  let n = Array.length Sys.argv and count = ref 0 in
  let scale = float n *. 1.5 in
  let rec even k = incr count; k = 0 || odd (k - n) and odd k = k <> 0 && even (k - n) in
  let add3 a b c = a + b + c + n in
  let f, e, partial, constant, later = copy ((fun x -> x *. scale), even, Sys.opaque_identity add3 1, succ, lazy (n + 41)) in
  Gc.full_major ();
  let parity = e 10 in
  Printf.printf "%g %b %d %d %d %d\n" (f 2.) parity !count (partial 2 3) (constant 1) (Lazy.force later);
  let o = object val mutable x = n method next = x <- x + 1; x end in
  let twin = copy o in
  ignore o#next;
  Printf.printf "%d %b %d\n" twin#next (twin = o) (Oo.id (object end) - Oo.id twin);
  attempt (fun () -> Marshal.to_string f []);
  let bytes = Marshal.to_bytes constant [ Closures ] in
  let code = Bytes.index_from bytes 25 '\016' in
  Bytes.set_uint8 bytes (code + 9) (Bytes.get_uint8 bytes (code + 9) lxor 1);
  attempt (fun () -> string_of_int ((Marshal.from_bytes bytes 0 : int -> int) 1))
