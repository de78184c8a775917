(* Dates, in zones that a rule or a file describes. *)

open Unix

let text t = Printf.sprintf "%d-%d-%d %d:%d:%d w%d y%d %b" (1900 + t.tm_year) (t.tm_mon + 1) t.tm_mday t.tm_hour t.tm_min t.tm_sec t.tm_wday t.tm_yday t.tm_isdst

(* A TZif file of version 2: one change in 2001, to a zone whose rule holds from then on. *)
let write_zone name =
  let b = Buffer.create 99 in
  let header counts = Buffer.add_string b ("TZif2" ^ String.make 15 '\000'); List.iter (fun n -> Buffer.add_int32_be b (Int32.of_int n)) counts in
  let kind ahead = Buffer.add_int32_be b ahead; Buffer.add_string b "\000\000" in
  header [ 0; 0; 0; 0; 1; 4 ];
  kind 0l;
  Buffer.add_string b "AAA\000";
  header [ 0; 0; 0; 1; 2; 4 ];
  Buffer.add_int64_be b 980_000_000L;
  Buffer.add_char b '\001';
  List.iter kind [ 1234l; -18000l ];
  Buffer.add_string b "EST\000\nEST5EDT,M3.2.0,M11.1.0\n";
  let o = open_out_bin name in
  Buffer.output_buffer o b;
  close_out o

let () =
  List.iter (fun t -> print_endline (text (gmtime t))) [ 0.; -1.; 86399.9; 951782400.; 951868800.; 1709251199.; 2147483647.; -2e9 ];
  write_zone "zone";
  List.iter
    (fun zone ->
      putenv "TZ" zone;
      let seconds, tm = mktime { (gmtime 0.) with tm_year = 120; tm_mon = 14; tm_mday = -3; tm_hour = 25; tm_sec = 4000 } in
      Printf.printf "%.0f %s\n" seconds (text tm);
      (* Both sides of each hour at which one of these zones changes in 2021. *)
      List.iter
        (fun t -> Printf.printf "  %s | %s\n" (text (localtime (t -. 1.))) (text (localtime t)))
        [ 9e8; 1615705200.; 1616893200.; 1617465600.; 1633190400.; 1635642000.; 1636264800. ])
    [ "UTC0"; "CET-1CEST,M3.5.0,M10.5.0/3"; "AEST-10AEDT,M10.1.0,M4.1.0/3"; "<+0545>-5:45"; "AAA3BBB,J60/0,300"; ":" ^ getcwd () ^ "/zone" ];
  let before = gettimeofday () in
  sleepf 0.01;
  Printf.printf "%b %b %b\n" (gettimeofday () -. before >= 0.009) (time () >= floor before) ((times ()).tms_utime >= 0.)
