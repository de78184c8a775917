(* Opened, this puts the labelled modules in place of the plain ones. *)

module Array = ArrayLabels
module Bytes = BytesLabels
module List = ListLabels
module String = StringLabels
