open Testing

let overflows_in file f =
  match f () with
  | n -> equal string ~expected:"an overflow" (string_of_int n)
  | exception Checked_int.Overflow (place, _, _) -> equal string ~expected:file (Filename.basename place)

let () =
  case "factorial" (fun () ->
      let last, value = if Sys.int_size = 31 then (12, "479001600") else (20, "2432902008176640000") in
      equal string ~expected:value (string_of_int (Ints.factorial last));
      overflows_in "ints.ml" (fun () -> Ints.factorial (last + 1)));
  case "powers" (fun () ->
      List.iter
        (fun (file, power) ->
          equal int ~expected:((max_int / 2) + 1) (power (Sys.int_size - 2));
          overflows_in file (fun () -> power (Sys.int_size - 1)))
        [ ("ints.ml", Ints.power_of_two); ("conv.ml", Conv.power_of_two) ]);
  case "ends" (fun () ->
      overflows_in "ints.ml" (fun () -> Ints.successor max_int);
      List.iter (fun f -> overflows_in "ints.ml" (fun () -> f min_int)) Ints.Z.[ abs; opp; pred ]);
  case "this file is not checked" (fun () -> equal int ~expected:min_int (max_int + 1))
