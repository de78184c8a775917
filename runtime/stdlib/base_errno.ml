(* Linux's error numbers as exceptions. A primitive that asks the system
   returns the number negated. *)

open Base_ops
open Base_prim

let describe = function
  | 1 -> "Operation not permitted"
  | 2 -> "No such file or directory"
  | 5 -> "Input/output error"
  | 6 -> "No such device or address"
  | 9 -> "Bad file descriptor"
  | 11 -> "Resource temporarily unavailable"
  | 12 -> "Cannot allocate memory"
  | 13 -> "Permission denied"
  | 14 -> "Bad address"
  | 16 -> "Device or resource busy"
  | 17 -> "File exists"
  | 18 -> "Invalid cross-device link"
  | 19 -> "No such device"
  | 20 -> "Not a directory"
  | 21 -> "Is a directory"
  | 22 -> "Invalid argument"
  | 23 -> "Too many open files in system"
  | 24 -> "Too many open files"
  | 25 -> "Inappropriate ioctl for device"
  | 26 -> "Text file busy"
  | 27 -> "File too large"
  | 28 -> "No space left on device"
  | 29 -> "Illegal seek"
  | 30 -> "Read-only file system"
  | 31 -> "Too many links"
  | 32 -> "Broken pipe"
  | 34 -> "Numerical result out of range"
  | 36 -> "File name too long"
  | 38 -> "Function not implemented"
  | 39 -> "Directory not empty"
  | 40 -> "Too many levels of symbolic links"
  | 75 -> "Value too large for defined data type"
  | 95 -> "Operation not supported"
  | 104 -> "Connection reset by peer"
  | 116 -> "Stale file handle"
  | 122 -> "Disk quota exceeded"
  | n -> "Unknown error " ^ Base_numeral.of_int n

let interrupted = -4
let bad_descriptor = -9
let would_block = -11
let too_large = -75
let fail status = raise (if status = would_block then Sys_blocked_io else Sys_error (describe (-status)))
let check status = if status < 0 then fail status else status

(* Applies [call] to [path], and names the path if that fails. The system would
   cut a path at a null byte, so no such file exists. *)
let on_path path call =
  let rec clean i = i = length path || (at path i <> '\000' && clean (i + 1)) in
  let status = if clean 0 then call path else -2 in
  if status < 0 then raise (Sys_error (path ^ ": " ^ describe (-status))) else status
