[@@@alert unstable "it may change"]

type t = { old : int [@deprecated "use young"]; young : int }
type u = Old [@deprecated "use Young"] | Young

external scale : (float[@unboxed]) -> (float[@unboxed]) = "scale_byte" "scale" [@@noalloc]
val twice : float -> float [@@deprecated "use scale"]
