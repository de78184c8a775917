(* Floats to text and back, on hard cases and on random bit patterns. *)
let texts =
  [ ""; "."; "-"; "1."; ".5"; "-0"; "+1e3"; "1e"; "1e+"; "e5"; "1_0.0_1"; " 1"; "1 "; "1.2.3"; "inf"; "-Infinity"; "infx"; "NaN"; "0x"; "0x.8"; "0X1P-1"; "0x1p";
    "0x1.00000000000008p0"; "0x1.000000000000080000001p0"; "0x1.8p-1074"; "0x1p-1075"; "0x1p1024"; "1e400"; "1e-400"; "1e99999999999999999999"; "0e999999";
    "9007199254740993"; "9007199254740993.00000000000000000000000001"; "2.2250738585072011e-308"; "2.4703282292062327e-324"; "2.4703282292062328e-324";
    "1.7976931348623158e308"; "1.7976931348623159e308"; "1e23"; "8.5e22"; "0." ^ String.make 400 '0' ^ "1e401"; String.make 900 '9' ^ "e-900" ]

let () =
  List.iter (fun s -> print_endline (match float_of_string s with x -> Printf.sprintf "%h" x | exception Failure why -> why)) texts;
  List.iter (fun x -> Printf.printf "%s %.0f %.1f %.2e %g %.17g\n" (string_of_float x) x x x x x)
    [ 0.; -0.; 0.05; 0.25; 0.35; 0.5; 1.5; 2.5; 9.995; 99.95; 1e-4; 9.9999995e-5; 1e5; 999999.5; 1e11; 1e12; 1e22; 1e23; 0.1 +. 0.2; infinity; nan ];
  Printf.printf "%f\n%.1080f\n" max_float 5e-324;
  let log = Buffer.create 99 and lost = ref 0 in
  for i = 1 to 400 do
    let x = if i land 1 = 0 then Int64.float_of_bits (Random.int64 0x7FF0_0000_0000_0000L) else Random.float 1000. in
    let short = Printf.sprintf "%.*e" (i mod 19) x in
    Printf.bprintf log "%s %h %.*f %.*g %.*h " short (float_of_string short) (i mod 9) x (i mod 20) x (i mod 14) x;
    if float_of_string (Printf.sprintf "%.17g" x) <> x || float_of_string (Printf.sprintf "%h" x) <> x then incr lost
  done;
  Printf.printf "%d lost, %s\n" !lost (Digest.to_hex (Digest.string (Buffer.contents log)))
