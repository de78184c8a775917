(* Internet addresses: their 4 or 16 bytes, and their text. *)

type inet_addr = string

let inet_addr_any = "\000\000\000\000"
let inet_addr_loopback = "\127\000\000\001"
let inet6_addr_any = String.make 16 '\000'
let inet6_addr_loopback = String.make 15 '\000' ^ "\001"
let is_inet6_addr a = String.length a = 16
let refuse () = failwith "inet_addr_of_string"
let byte n = String.make 1 (Char.chr n)

let of_dotted text =
  let part digits = match int_of_string_opt digits with Some n when n >= 0 && n < 256 && string_of_int n = digits -> byte n | _ -> refuse () in
  match String.split_on_char '.' text with [ _; _; _; _ ] as parts -> String.concat "" (List.map part parts) | _ -> refuse ()

let of_groups ~last text =
  let rec bytes = function
    | [] -> ""
    | [ dotted ] when last && String.contains dotted '.' -> of_dotted dotted
    | group :: others -> (
        match int_of_string_opt ("0x" ^ group) with
        | Some n when String.length group <= 4 && not (String.contains group '_') -> byte (n lsr 8) ^ byte (n land 255) ^ bytes others
        | _ -> refuse ())
  in
  if text = "" then "" else bytes (String.split_on_char ':' text)

let inet_addr_of_string text =
  let length = String.length text in
  let rec gap i = if i + 1 >= length then None else if text.[i] = ':' && text.[i + 1] = ':' then Some i else gap (i + 1) in
  match gap 0 with
  | Some i ->
      let front = of_groups ~last:false (String.sub text 0 i) and back = of_groups ~last:true (String.sub text (i + 2) (length - i - 2)) in
      let missing = 16 - String.length front - String.length back in
      if missing > 0 then front ^ String.make missing '\000' ^ back else refuse ()
  | None when String.contains text ':' -> ( match of_groups ~last:true text with a when is_inet6_addr a -> a | _ -> refuse ())
  | None -> of_dotted text

let dotted a start = String.concat "." (List.init 4 (fun i -> string_of_int (Char.code a.[start + i])))

(* As in RFC 5952, "::" stands for the first of the longest runs of two or more zero groups. *)
let string_of_inet_addr a =
  let group i = String.get_uint16_be a (2 * i) in
  let groups start stop = String.concat ":" (List.init (stop - start) (fun i -> Printf.sprintf "%x" (group (start + i)))) in
  let rec zeros i = if i < 8 && group i = 0 then 1 + zeros (i + 1) else 0 in
  if not (is_inet6_addr a) then dotted a 0
  else if zeros 0 = 6 then "::" ^ dotted a 12
  else if zeros 0 = 5 && group 5 = 0xFFFF then "::ffff:" ^ dotted a 12
  else
    let start = List.fold_left (fun best i -> if zeros i > zeros best then i else best) 0 (List.init 8 Fun.id) in
    if zeros start < 2 then groups 0 8 else groups 0 start ^ "::" ^ groups (start + zeros start) 8
