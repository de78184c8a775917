type t = Circle of float | Square of { side : float }
