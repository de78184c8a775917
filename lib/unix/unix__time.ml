(* Clocks, timers and dates. *)

open Unix__call
module Zone = Unix__zone

external clock : int -> float = "mlc:sys_clock"

type process_times = { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }
type tm = {
  tm_sec : int;
  tm_min : int;
  tm_hour : int;
  tm_mday : int;
  tm_mon : int;
  tm_year : int;
  tm_wday : int;
  tm_yday : int;
  tm_isdst : bool;
}

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

let gettimeofday () = clock 0
let time () = floor (gettimeofday ())

(* The count of days must fit an int. *)
let in_range t = Float.abs t < 0.9 *. Zone.day *. Float.min (float max_int) 7e11

let date who (zone : Zone.t) t =
  if not (in_range t) then fail EINVAL who "";
  let t = Float.trunc t in
  let ahead, tm_isdst = zone t in
  let days = int_of_float (floor ((t +. float ahead) /. Zone.day)) in
  let seconds = int_of_float (t +. float ahead -. (float days *. Zone.day)) and year = Zone.year_of days in
  let rec month m = if Zone.month_start year (m + 1) > days then m else month (m + 1) in
  {
    tm_sec = seconds mod 60;
    tm_min = seconds / 60 mod 60;
    tm_hour = seconds / 3600;
    tm_mday = days - Zone.month_start year (month 0) + 1;
    tm_mon = month 0;
    tm_year = year - 1900;
    tm_wday = Zone.weekday days;
    tm_yday = days - Zone.month_start year 0;
    tm_isdst;
  }

let gmtime t = date "gmtime" Zone.utc t
let localtime t = date "localtime" (Zone.local ()) t

(* An hour that the clocks skip or repeat is read as before the change. *)
let mktime tm =
  let zone = Zone.local () in
  if not (in_range (((float tm.tm_year *. 366.) +. (float tm.tm_mon *. 31.)) *. Zone.day)) then fail ERANGE "mktime" "";
  let days = float (Zone.month_start (1900 + tm.tm_year) tm.tm_mon) +. float tm.tm_mday -. 1. in
  let shown = (days *. Zone.day) +. (3600. *. float tm.tm_hour) +. (60. *. float tm.tm_min) +. float tm.tm_sec in
  if not (in_range shown) then fail ERANGE "mktime" "";
  let ahead t = float (fst (zone t)) in
  let before = ahead (shown -. Zone.day) and after = ahead (shown +. Zone.day) in
  let t = shown -. if ahead (shown -. before) <> before && ahead (shown -. after) = after then after else before in
  (t, date "mktime" zone t)

(* The kernel leaves what remains in the record. *)
let sleepf seconds =
  if seconds > 0. then
    let left = Linux.buffer (times nano [ seconds ]) in
    ignore (check "sleep" (Linux.persist "clock_nanosleep" [ Int 0; Int 0; left; left ]))

let sleep seconds = sleepf (float seconds)
let timer_status b = { it_interval = time_at micro b 0; it_value = time_at micro b 1 }

let getitimer (timer : interval_timer) =
  let b = times micro [ 0.; 0. ] in
  tell "getitimer" "getitimer" [ Int (magic timer); Linux.buffer b ];
  timer_status b

let setitimer (timer : interval_timer) wanted =
  let former = times micro [ 0.; 0. ] in
  tell "setitimer" "setitimer" [ Int (magic timer); Linux.buffer (times ~round:ceil micro [ wanted.it_interval; wanted.it_value ]); Linux.buffer former ];
  timer_status former

let alarm seconds =
  let left = (setitimer ITIMER_REAL { it_interval = 0.; it_value = float seconds }).it_value in
  if left > 0. then max 1 (int_of_float (Float.round left)) else 0

let times () =
  let usage whose =
    let b = Linux.zeros (18 * word) in
    tell "times" "getrusage" [ Int whose; Linux.buffer b ];
    (time_at micro b 0, time_at micro b 1)
  in
  let tms_utime, tms_stime = usage 0 and tms_cutime, tms_cstime = usage (-1) in
  { tms_utime; tms_stime; tms_cutime; tms_cstime }
