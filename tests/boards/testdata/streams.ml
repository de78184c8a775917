let () =
  print_string "a\255\000\255";
  flush stdout;
  prerr_endline "\255\002b";
  print_endline (try read_line () with End_of_file -> "no input");
  print_endline (try input_line (open_in "file") with Sys_error message -> message);
  print_float (sqrt (float (Array.length Sys.argv + 1)));
  exit 255
