(* Users, groups, hosts, protocols and services, from the files in /etc alone. No name server is asked. *)

open Unix__call
open Unix__address
open Unix__socket

let lines file = String.split_on_char '\n' (contents ("/etc/" ^ file))
let without_empty = List.filter (( <> ) "")

(* Users *)

type passwd_entry = {
  pw_name : string;
  pw_passwd : string;
  pw_uid : int;
  pw_gid : int;
  pw_gecos : string;
  pw_dir : string;
  pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

let getuid () = Linux.call "getuid" []
let geteuid () = Linux.call "geteuid" []
let getgid () = Linux.call "getgid" []
let getegid () = Linux.call "getegid" []
let setuid user = tell "setuid" "setuid" [ Int user ]
let setgid group = tell "setgid" "setgid" [ Int group ]

let getgroups () =
  let most = ask "getgroups" "getgroups" [] in
  let b = Bytes.create (4 * most) in
  Array.init (ask "getgroups" "getgroups" [ Int most; Linux.buffer b ]) (fun i -> int_at b (4 * i))

let set_groups who groups = tell who "setgroups" [ Int (List.length groups); Linux.buffer (ints groups) ]
let setgroups groups = set_groups "setgroups" (Array.to_list groups)

(* A line that [entry] cannot read is left out. *)
let entries split file entry = List.filter_map (fun line -> try entry (split line) with Failure _ -> None) (lines file)

let users () =
  entries (String.split_on_char ':') "passwd" (function
    | [ pw_name; pw_passwd; user; group; pw_gecos; pw_dir; pw_shell ] ->
        Some { pw_name; pw_passwd; pw_uid = int_of_string user; pw_gid = int_of_string group; pw_gecos; pw_dir; pw_shell }
    | _ -> None)

let groups () =
  entries (String.split_on_char ':') "group" (function
    | [ gr_name; gr_passwd; group; members ] ->
        Some { gr_name; gr_passwd; gr_gid = int_of_string group; gr_mem = Array.of_list (without_empty (String.split_on_char ',' members)) }
    | _ -> None)

let getpwnam name = List.find (fun u -> u.pw_name = name) (users ())
let getpwuid id = List.find (fun u -> u.pw_uid = id) (users ())
let getgrnam name = List.find (fun g -> g.gr_name = name) (groups ())
let getgrgid id = List.find (fun g -> g.gr_gid = id) (groups ())

let initgroups user group =
  set_groups "initgroups" (group :: List.filter_map (fun g -> if g.gr_gid <> group && Array.mem user g.gr_mem then Some g.gr_gid else None) (groups ()))

let getlogin () =
  try (getpwuid (int_of_string (String.trim (contents "/proc/self/loginuid")))).pw_name with Not_found | Failure _ -> fail ENOENT "getlogin" ""

(* The network *)

type host_entry = { h_name : string; h_aliases : string array; h_addrtype : socket_domain; h_addr_list : inet_addr array }
type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }

let words line = List.hd (String.split_on_char '#' line) |> String.map (function '\t' | '\r' -> ' ' | c -> c) |> String.split_on_char ' ' |> without_empty
let host name aliases a = { h_name = name; h_aliases = Array.of_list aliases; h_addrtype = domain_of_address a; h_addr_list = [| a |] }
let hosts () = entries words "hosts" (function a :: name :: aliases -> Some (host name aliases (inet_addr_of_string a)) | _ -> None)

let protocols () =
  entries words "protocols" (function p_name :: n :: aliases -> Some { p_name; p_aliases = Array.of_list aliases; p_proto = int_of_string n } | _ -> None)

let services () =
  entries words "services" (function
    | s_name :: port :: aliases -> (
        match String.split_on_char '/' port with
        | [ n; s_proto ] -> Some { s_name; s_aliases = Array.of_list aliases; s_port = int_of_string n; s_proto }
        | _ -> None)
    | _ -> None)

(* The record of uname has six names of 65 bytes, and the host's is the second. *)
let gethostname () =
  let b = Linux.zeros (6 * 65) in
  tell "gethostname" "uname" [ Linux.buffer b ];
  until_zero b 65

let hosts_called ~numeric name =
  let same other = String.lowercase_ascii other = String.lowercase_ascii name in
  match inet_addr_of_string name with
  | a -> [ host name [] a ]
  | exception Failure _ -> if numeric then [] else List.filter (fun h -> same h.h_name || Array.exists same h.h_aliases) (hosts ())

let gethostbyname name =
  match List.filter (fun h -> h.h_addrtype = PF_INET) (hosts_called ~numeric:false name) with
  | [] -> raise Not_found
  | first :: _ as all -> { first with h_addr_list = Array.concat (List.map (fun h -> h.h_addr_list) all) }

let gethostbyaddr a = List.find (fun h -> h.h_addr_list = [| a |]) (hosts ())
let getprotobyname name = List.find (fun p -> p.p_name = name || Array.mem name p.p_aliases) (protocols ())
let getprotobynumber n = List.find (fun p -> p.p_proto = n) (protocols ())
let getservbyname name protocol = List.find (fun s -> s.s_proto = protocol && (s.s_name = name || Array.mem name s.s_aliases)) (services ())
let getservbyport port protocol = List.find (fun s -> s.s_proto = protocol && s.s_port = port) (services ())

type addr_info = {
  ai_family : socket_domain;
  ai_socktype : socket_type;
  ai_protocol : int;
  ai_addr : sockaddr;
  ai_canonname : string;
}

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST | AI_CANONNAME
  | AI_PASSIVE

type name_info = { ni_hostname : string; ni_service : string }
type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

let getaddrinfo node service options =
  let asked option = List.mem option options in
  let unnamed = if asked AI_PASSIVE then [ inet_addr_any; inet6_addr_any ] else [ inet6_addr_loopback; inet_addr_loopback ] in
  let hosts = if node <> "" then hosts_called ~numeric:(asked AI_NUMERICHOST) node else if service = "" then [] else List.map (host "" []) unnamed in
  let port protocol =
    match if String.for_all (fun c -> c >= '0' && c <= '9') service then int_of_string_opt service else None with
    | None when service = "" -> Some 0
    | None -> ( try Some (getservbyname service protocol).s_port with Not_found -> None)
    | number -> number
  in
  let allows info = function
    | AI_FAMILY family -> family = info.ai_family
    | AI_SOCKTYPE kind -> kind = info.ai_socktype
    | AI_PROTOCOL n -> n = 0 || n = info.ai_protocol
    | _ -> true
  in
  let answer h (ai_socktype, ai_protocol, protocol) =
    let ai_canonname = if asked AI_CANONNAME then h.h_name else "" in
    Option.map (fun port -> { ai_family = h.h_addrtype; ai_socktype; ai_protocol; ai_addr = ADDR_INET (h.h_addr_list.(0), port); ai_canonname }) (port protocol)
  in
  List.concat_map (fun h -> List.filter_map (answer h) [ (SOCK_STREAM, 6, "tcp"); (SOCK_DGRAM, 17, "udp"); (SOCK_RAW, 0, "") ]) hosts
  |> List.filter (fun info -> List.for_all (allows info) options)
  |> List.mapi (fun i info -> if i = 0 then info else { info with ai_canonname = "" })

let getnameinfo address options =
  let asked option = List.mem option options in
  match address with
  | ADDR_UNIX name -> { ni_hostname = gethostname (); ni_service = name }
  | ADDR_INET (a, port) ->
      let looked_up numeric find = if asked numeric then raise Not_found else find () in
      {
        ni_hostname = (try looked_up NI_NUMERICHOST (fun () -> (gethostbyaddr a).h_name) with Not_found when not (asked NI_NAMEREQD) -> string_of_inet_addr a);
        ni_service =
          (try looked_up NI_NUMERICSERV (fun () -> (getservbyport port (if asked NI_DGRAM then "udp" else "tcp")).s_name) with Not_found -> string_of_int port);
      }
