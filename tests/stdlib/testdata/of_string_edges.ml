(* What the of_string functions accept and refuse: chosen texts, and random ones. *)
let outcome read text = match read text with x -> x | exception Failure why -> why
let float = outcome (fun s -> Printf.sprintf "%Lx" (Int64.bits_of_float (float_of_string s)))

let integers text =
  outcome (fun s -> Int32.to_string (Int32.of_string s)) text ^ " " ^ outcome (fun s -> Int64.to_string (Int64.of_string s)) text

let random name read prefix parts =
  let text _ = prefix ^ String.concat "" (List.init (1 + Random.int 4) (fun _ -> parts.(Random.int (Array.length parts)))) in
  print_endline (Digest.to_hex (Digest.string (String.concat "," (List.map read (List.init 400 text)))) ^ " " ^ name)

let () =
  List.iter (fun text -> Printf.printf "%S %s\n" text (float text))
    [ "nan()"; "nan(1)"; "-nan(0x12)"; "NaN(017)"; "nan(abc)"; "nan(1_0)"; "nan(1a)"; "nan(0x)"; "nan(08)"; "nan(0b1)"; "nan(-1)"; "nan( 1)";
      "nan(1"; "nan(1))"; "nan(0x7ffffffffffff)"; "nan(0x8000000000000)"; "nan(18446744073709551616)"; "inf()"; " \t-Infinity"; "infinit";
      "1e99999999999999999999"; "1e 3"; "1 "; "0x1p 3"; "0x1p\t-3"; "0x1p- 3"; " 0x1p3"; " 0x1p 3"; "0x1p "; "0x1p-99999999999"; "0x.p1";
      "0x1.8p-1074"; "0x0.80000000000000001p-1074"; "0x1.4000000000000001p-1073"; "0x1.fffffffffffff8p1023" ];
  random "decimal floats" float "" [| "0"; "1"; "95"; "."; "_"; "e"; "E"; "-"; "+"; " "; "\000"; "inf"; "nan"; "("; ")" |];
  random "hexadecimal floats" float "0x" [| "0"; "1"; "f8"; "."; "_"; "p"; "P"; "-"; "+"; " "; "1074" |];
  random "integers" integers ""
    [| "0x"; "0U"; "0o"; "0b"; "0"; "1"; "9"; "_"; "-"; "+"; " "; "2147483648"; "4294967295"; "ffffffff"; "9223372036854775808" |]
