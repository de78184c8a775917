(* A library for host.c, whose main function is C's. *)

external ask : int -> int = "ask"

let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
let rec depth n = 1 + depth (n + 1)
let rec across n = 1 + ask (n + 1)

let () =
  print_endline "started";
  at_exit (fun () -> print_endline "stopped");
  Callback.register "fib" (fun n -> Printf.sprintf "fib %d = %d" n (fib n));
  Callback.register "print" print_endline;
  Callback.register "show" Printexc.to_string;
  Callback.register "fail" (fun () -> failwith "escaped");
  Callback.register "depth" depth;
  Callback.register "across" across
