(** Coq's primitive arrays, which are persistent. Reading or setting the version that was used
    last takes constant time; another first pays for the changes that lie between the two. *)

type 'a t

(** A greater length is cut down to this one. *)
val max_length : Uint63.t

(** [make length default] holds the default in every cell. *)
val make : Uint63.t -> 'a -> 'a t

(** In these, the last argument is the default. *)
val init : Uint63.t -> (int -> 'a) -> 'a -> 'a t

val of_array : 'a array -> 'a -> 'a t
val to_array : 'a t -> 'a array * 'a
val length : 'a t -> Uint63.t
val length_int : 'a t -> int
val default : 'a t -> 'a

(** Out of bounds, it gives the default. *)
val get : 'a t -> Uint63.t -> 'a

(** Out of bounds, it changes nothing. *)
val set : 'a t -> Uint63.t -> 'a -> 'a t

(** An equal array that shares no cells with any other. *)
val copy : 'a t -> 'a t

(** These take the default too: the folds, after the cells. *)
val map : ('a -> 'b) -> 'a t -> 'b t

val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b t -> 'a
val fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b t -> 'c t -> 'a
