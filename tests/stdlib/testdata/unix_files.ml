(* Unix on files, folders and descriptors, all in the current folder. *)

open Unix

let show name f = Printf.printf "%s: %s\n" name (try f () with e -> Printexc.to_string e)
let act name f = show name (fun () -> ignore (f ()); "done")
let kind = function S_REG -> "file" | S_DIR -> "folder" | S_LNK -> "link" | S_FIFO -> "fifo" | S_CHR -> "device" | _ -> "other"
let status s = Printf.sprintf "%s %o %d" (kind s.st_kind) s.st_perm (if s.st_kind = S_DIR then 0 else s.st_size)
let text fd n = let b = Bytes.create n in Bytes.sub_string b 0 (read fd b 0 n)

let () =
  ignore (umask 0o022);
  let fd = openfile "f" [ O_RDWR; O_CREAT; O_EXCL ] 0o666 in
  show "write" (fun () -> string_of_int (write_substring fd "hello, world" 0 12));
  show "seek" (fun () -> let at = lseek fd (-5) SEEK_END in string_of_int at ^ text fd 99);
  show "long write" (fun () -> string_of_int (write fd (Bytes.make 200_000 'x') 1 199_999));
  show "single write" (fun () -> string_of_int (single_write fd (Bytes.make 200_000 'x') 0 200_000));
  show "large" (fun () -> LargeFile.ftruncate fd 0x1_0000_0005L; Int64.to_string (LargeFile.fstat fd).st_size);
  show "large seek" (fun () -> Int64.to_string (LargeFile.lseek fd 0L SEEK_END));
  show "truncate" (fun () -> truncate "f" 5; fchmod fd 0o640; fsync fd; status (fstat fd));
  show "times" (fun () -> utimes "f" 1000.5 1_500_000_000.25; let s = stat "f" in Printf.sprintf "%.2f %.2f" s.st_atime s.st_mtime);
  act "lock" (fun () -> ignore (lseek fd 0 SEEK_SET); lockf fd F_TLOCK 0);
  Printf.printf "%!";
  (match fork () with 0 -> act "locked" (fun () -> lockf fd F_TEST 1); exit 0 | child -> ignore (waitpid [] child));
  act "bounds" (fun () -> read fd (Bytes.create 2) 1 2);
  act "terminal" (fun () -> if isatty fd then () else ignore (tcgetattr fd));
  close fd;
  act "closed" (fun () -> close fd);
  act "exists" (fun () -> openfile "f" [ O_CREAT; O_EXCL ] 0);
  act "zero byte" (fun () -> stat "f\000");
  act "access" (fun () -> access "f" [ R_OK; X_OK ]);
  mkdir "d" 0o777;
  symlink "../f" "d/l";
  symlink "loop" "d/loop";
  link "f" "d/h";
  mkfifo "d/p" 0o600;
  List.iter (fun name -> show name (fun () -> status (lstat name) ^ ", " ^ status (stat name))) [ "d"; "d/l"; "d/h"; "d/p"; "d/loop"; "/dev/null"; "none" ];
  show "same" (fun () -> Printf.sprintf "%b %d %d" ((stat "f").st_ino = (stat "d/h").st_ino) (stat "f").st_nlink (stat "/dev/null").st_rdev);
  show "readlink" (fun () -> readlink "d/l");
  List.iter (fun name -> show name (fun () -> string_of_bool (realpath name = getcwd () ^ "/f"))) [ "d/.././d//l"; "d/loop"; "f/x"; "" ];
  let d = opendir "d" in
  let rec names () = match readdir d with name -> name :: names () | exception End_of_file -> [] in
  show "readdir" (fun () -> ignore (names ()); rewinddir d; String.concat " " (List.sort compare (names ())));
  closedir d;
  act "closed folder" (fun () -> readdir d);
  act "opendir" (fun () -> opendir "f");
  act "rmdir" (fun () -> rmdir "d");
  act "rename" (fun () -> rename "none" "f");
  act "unlink" (fun () -> unlink "d/h")

let () =
  let reading, writing = pipe () in
  let ready seconds = let r, w, _ = select [ reading ] [ writing ] [] seconds in Printf.sprintf "%d %d" (List.length r) (List.length w) in
  show "select" (fun () -> ready 0.);
  set_nonblock reading;
  act "would block" (fun () -> text reading 1);
  let twin = dup writing in
  let channel = out_channel_of_descr twin in
  output_string channel "line\nrest";
  show "descriptor" (fun () -> string_of_bool (descr_of_out_channel channel = twin));
  close_out channel;
  show "select" (fun () -> ready (-1.));
  show "channel" (fun () -> input_line (in_channel_of_descr reading));
  act "pipe seek" (fun () -> lseek reading 0 SEEK_SET);
  show "labels" (fun () -> string_of_int (UnixLabels.write_substring writing ~len:2 ~pos:1 ~buf:"abc"));
  List.iter (fun e -> print_endline (error_message e)) [ E2BIG; ENOENT; EWOULDBLOCK; ECONNREFUSED; EOVERFLOW; EUNKNOWNERR 999 ];
  show "root" (fun () -> Printf.sprintf "%s %d %b" (getpwuid 0).pw_name (getgrnam "root").gr_gid (getuid () = (stat "f").st_uid));
  show "nobody" (fun () -> (getpwnam "no such user").pw_dir)
