(* The calendar, and time zones as RFC 8536 and POSIX's variable TZ describe them. A time is in seconds since 1970, and
   is a float, since an int may be too small. *)

let day = 86400.
let quotient a b = if a >= 0 then a / b else ((a + 1) / b) - 1
let modulo a b = a - (b * quotient a b)
let is_leap year = year mod 4 = 0 && (year mod 100 <> 0 || year mod 400 = 0)

(* The day, counted from 1970, on which a month starts. January is 0, and a month may lie outside its year. *)
let month_start year month =
  let year = year + quotient month 12 and month = modulo month 12 in
  let leaps before = quotient before 4 - quotient before 100 + quotient before 400 in
  let within = [| 0; 31; 59; 90; 120; 151; 181; 212; 243; 273; 304; 334 |].(month) + Bool.to_int (month > 1 && is_leap year) in
  (365 * (year - 1970)) + leaps (year - 1) - leaps 1969 + within

let weekday days = modulo (days + 4) 7

let year_of days =
  let rec settle year = if month_start year 0 > days then settle (year - 1) else if month_start (year + 1) 0 <= days then settle (year + 1) else year in
  settle (1970 + int_of_float (float days /. 365.2425))

(* A zone gives for each time how many seconds its clocks are ahead, and whether that is summer time. *)
type t = float -> int * bool

let utc : t = fun _ -> (0, false)

(* Reads a rule such as "CET-1CEST,M3.5.0,M10.5.0/3", or raises Exit. *)
let of_rule text : t =
  let next = ref 0 in
  let sees wanted = !next < String.length text && wanted text.[!next] in
  let skips c = sees (Char.equal c) && (incr next; true) in
  let span wanted =
    let start = !next in
    while sees wanted do incr next done;
    String.sub text start (!next - start)
  in
  let is_digit c = c >= '0' && c <= '9' in
  let number () = match int_of_string_opt (span is_digit) with Some n when n < 1000 -> n | _ -> raise Exit in
  let name () = if skips '<' then span (( <> ) '>') <> "" && skips '>' else span (function 'A' .. 'Z' | 'a' .. 'z' -> true | _ -> false) <> "" in
  let clock () =
    let sign = if skips '-' then -1 else (ignore (skips '+'); 1) in
    let hours = number () in
    let minutes = if skips ':' then number () else 0 in
    sign * ((3600 * hours) + (60 * minutes) + if skips ':' then number () else 0)
  in
  let in_month month week wanted year =
    let first = month_start year (month - 1) in
    let days = first + modulo (wanted - weekday first) 7 + (7 * (week - 1)) in
    if days >= month_start year month then days - 7 else days
  in
  let change default =
    let dotted () = if skips '.' then number () else raise Exit in
    let date =
      if not (skips ',') then default
      else if skips 'M' then
        let month = number () in
        let week = dotted () in
        in_month month week (dotted ())
      else
        let julian = skips 'J' in
        let n = number () in
        fun year -> month_start year 0 + if julian then n - 1 + Bool.to_int (n > 59 && is_leap year) else n
    in
    let time = if skips '/' then clock () else 7200 in
    fun year ahead -> (float (date year) *. day) +. float (time - ahead)
  in
  if not (name ()) then raise Exit;
  let winter = -clock () in
  if not (name ()) then fun _ -> (winter, false)
  else
    let summer = if sees (( <> ) ',') then -clock () else winter + 3600 in
    let starts = change (in_month 3 2 0) in
    let ends = change (in_month 11 1 0) in
    fun t ->
      let year = year_of (int_of_float (floor ((t +. float winter) /. day))) in
      let start = starts year winter and stop = ends year summer in
      if if start <= stop then start <= t && t < stop else t < stop || start <= t then (summer, true) else (winter, false)

(* Reads a TZif file, or raises Exit or Invalid_argument. From version 2 on, the data comes again with wider times, and then a rule. *)
let of_file data : t =
  let rec section start width =
    if String.sub data start 4 <> "TZif" then raise Exit;
    let count i = Int32.to_int (String.get_int32_be data (start + 20 + (4 * i))) in
    let changes = count 3 and times = start + 44 in
    let kinds = times + (changes * (width + 1)) in
    let stop = kinds + (6 * count 4) + count 5 + (count 2 * (width + 4)) + count 1 + count 0 in
    if changes < 0 || stop < kinds || stop > String.length data then raise Exit;
    if width = 4 && data.[4] <> '\000' then section stop 8
    else
      let kind i = (Int32.to_int (String.get_int32_be data (kinds + (6 * i))), data.[kinds + (6 * i) + 4] <> '\000') in
      let time i = if width = 4 then Int32.to_float (String.get_int32_be data (times + (4 * i))) else Int64.to_float (String.get_int64_be data (times + (8 * i))) in
      let table = Array.init changes (fun i -> (time i, kind (Char.code data.[times + (changes * width) + i]))) and first = kind 0 in
      let rule = try Some (of_rule (String.trim (String.sub data stop (String.length data - stop)))) with Exit -> None in
      fun t ->
        let rec passed low high = if low = high then low else let middle = (low + high) / 2 in if fst table.(middle) <= t then passed (middle + 1) high else passed low middle in
        match (passed 0 changes, rule) with n, Some rule when n = changes -> rule t | 0, _ -> first | n, _ -> snd table.(n - 1)
  in
  section 0 4

let named setting =
  let name = Option.value setting ~default:"/etc/localtime" in
  let name = if String.starts_with ~prefix:":" name then String.sub name 1 (String.length name - 1) else name in
  let folder = Option.value (Sys.getenv_opt "TZDIR") ~default:"/usr/share/zoneinfo" in
  try of_file (Unix__call.contents (if Filename.is_relative name then Filename.concat folder name else name))
  with Exit | Invalid_argument _ -> ( try of_rule name with Exit -> utc)

let latest = ref None

let local () =
  let setting = Sys.getenv_opt "TZ" in
  match !latest with
  | Some (known, zone) when known = setting -> zone
  | _ ->
      let zone = named setting in
      latest := Some (setting, zone);
      zone
