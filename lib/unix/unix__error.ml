(* The errors of system calls: their constructors, Linux's numbers, and their texts. *)

type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG | EINTR | EINVAL | EIO
  | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS
  | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK
  | EINPROGRESS | EALREADY | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL | ENETDOWN | ENETUNREACH
  | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT
  | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string

(* In the order of the constructors. *)
let known =
  [|
    ("E2BIG", 7); ("EACCES", 13); ("EAGAIN", 11); ("EBADF", 9); ("EBUSY", 16); ("ECHILD", 10); ("EDEADLK", 35);
    ("EDOM", 33); ("EEXIST", 17); ("EFAULT", 14); ("EFBIG", 27); ("EINTR", 4); ("EINVAL", 22); ("EIO", 5); ("EISDIR", 21);
    ("EMFILE", 24); ("EMLINK", 31); ("ENAMETOOLONG", 36); ("ENFILE", 23); ("ENODEV", 19); ("ENOENT", 2); ("ENOEXEC", 8);
    ("ENOLCK", 37); ("ENOMEM", 12); ("ENOSPC", 28); ("ENOSYS", 38); ("ENOTDIR", 20); ("ENOTEMPTY", 39); ("ENOTTY", 25);
    ("ENXIO", 6); ("EPERM", 1); ("EPIPE", 32); ("ERANGE", 34); ("EROFS", 30); ("ESPIPE", 29); ("ESRCH", 3); ("EXDEV", 18);
    ("EWOULDBLOCK", 11); ("EINPROGRESS", 115); ("EALREADY", 114); ("ENOTSOCK", 88); ("EDESTADDRREQ", 89);
    ("EMSGSIZE", 90); ("EPROTOTYPE", 91); ("ENOPROTOOPT", 92); ("EPROTONOSUPPORT", 93); ("ESOCKTNOSUPPORT", 94);
    ("EOPNOTSUPP", 95); ("EPFNOSUPPORT", 96); ("EAFNOSUPPORT", 97); ("EADDRINUSE", 98); ("EADDRNOTAVAIL", 99);
    ("ENETDOWN", 100); ("ENETUNREACH", 101); ("ENETRESET", 102); ("ECONNABORTED", 103); ("ECONNRESET", 104);
    ("ENOBUFS", 105); ("EISCONN", 106); ("ENOTCONN", 107); ("ESHUTDOWN", 108); ("ETOOMANYREFS", 109); ("ETIMEDOUT", 110);
    ("ECONNREFUSED", 111); ("EHOSTDOWN", 112); ("EHOSTUNREACH", 113); ("ELOOP", 40); ("EOVERFLOW", 75);
  |]

external index : error -> int = "%identity"
external of_index : int -> error = "%identity"

let to_linux = function EUNKNOWNERR n -> n | error -> snd known.(index error)

let of_linux n =
  let rec from i = if i = Array.length known then EUNKNOWNERR n else if snd known.(i) = n then of_index i else from (i + 1) in
  from 0

(* The standard library has the texts of the errors that files can give. *)
let error_message error =
  match to_linux error with
  | 3 -> "No such process"
  | 4 -> "Interrupted system call"
  | 7 -> "Argument list too long"
  | 8 -> "Exec format error"
  | 10 -> "No child processes"
  | 33 -> "Numerical argument out of domain"
  | 35 -> "Resource deadlock avoided"
  | 37 -> "No locks available"
  | 88 -> "Socket operation on non-socket"
  | 89 -> "Destination address required"
  | 90 -> "Message too long"
  | 91 -> "Protocol wrong type for socket"
  | 92 -> "Protocol not available"
  | 93 -> "Protocol not supported"
  | 94 -> "Socket type not supported"
  | 96 -> "Protocol family not supported"
  | 97 -> "Address family not supported by protocol"
  | 98 -> "Address already in use"
  | 99 -> "Cannot assign requested address"
  | 100 -> "Network is down"
  | 101 -> "Network is unreachable"
  | 102 -> "Network dropped connection on reset"
  | 103 -> "Software caused connection abort"
  | 105 -> "No buffer space available"
  | 106 -> "Transport endpoint is already connected"
  | 107 -> "Transport endpoint is not connected"
  | 108 -> "Cannot send after transport endpoint shutdown"
  | 109 -> "Too many references: cannot splice"
  | 110 -> "Connection timed out"
  | 111 -> "Connection refused"
  | 112 -> "Host is down"
  | 113 -> "No route to host"
  | 114 -> "Operation already in progress"
  | 115 -> "Operation now in progress"
  | n -> Stdlib__Base_errno.describe n

let handle_unix_error f x =
  try f x
  with Unix_error (error, who, subject) ->
    Printf.eprintf "%s: \"%s\" failed%s: %s\n%!" Sys.argv.(0) who (if subject = "" then "" else " on \"" ^ subject ^ "\"") (error_message error);
    exit 2

let () =
  let name = function EUNKNOWNERR n -> "EUNKNOWNERR " ^ string_of_int n | error -> fst known.(index error) in
  Printexc.register_printer (function
    | Unix_error (error, who, subject) -> Some (Printf.sprintf "Unix.Unix_error(Unix.%s, %S, %S)" (name error) who subject)
    | _ -> None)
