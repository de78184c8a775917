(* The system's calls, gathered from the parts of this library. *)

include Unix__error
include Unix__file
include Unix__bigarray
include Unix__process
include Unix__time
include Unix__address
include Unix__socket
include Unix__names
include Unix__terminal
