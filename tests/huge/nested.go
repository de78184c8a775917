package huge

import "strings"

// nestedHandlers each have a raise of their own.
func nestedHandlers(s *source, n int) int {
	s.line("let nest x =")
	for i := range n {
		s.line("  (try if x = %d then raise Exit else", i)
	}
	s.line("  0")
	for i := range n {
		s.line("  with Exit -> %d)", i)
	}
	s.line("let result = nest (id %d)", n/3)
	return n - 1 - n/3
}

func optionBinds(s *source, n int) int {
	s.line("let ( let* ) o f = match o with None -> None | Some x -> f x")
	s.line("let step n = if n < 0 then None else Some (n + 1)")
	s.line("let chain x0 =")
	for i := range n {
		s.line("  let* x%d = step x%d in", i+1, i)
	}
	s.line("  Some x%d", n)
	s.line("let result = Option.value ~default:0 (chain (id 0))")
	return n
}

// stateBinds is a monad of functions, in which each bind makes a closure and a pair.
func stateBinds(s *source, n int) (sum int) {
	s.line("let bind m f = fun state -> let x, state = m state in f x state")
	s.line("let add k = fun state -> (k + 1, mix state k)")
	s.line("let chain x0 =")
	for i := range n {
		s.line("  bind (add x%d) (fun x%d ->", i, i+1)
		sum = mix(sum, i)
	}
	s.line("  add 0%s", strings.Repeat(")", n))
	s.line("let result = snd (chain (id 0) 0)")
	return mix(sum, 0)
}

// nestedClosures escape, and each holds a variable of the one around it and one of the outermost.
func nestedClosures(s *source, n int) (sum int) {
	s.line("let run apply x0 =")
	for i := range n {
		s.line("  apply (mix x%d %[1]d) (fun x%d ->", i, i+1)
		sum = mix(sum, i)
	}
	s.line("  x%d%s", n, strings.Repeat(")", n))
	s.line("let result = id run (fun x k -> k x) 0")
	return sum
}

func nestedMatches(s *source, n int) (sum int) {
	s.line("let run sum l =")
	for i := range n {
		s.line("  (match l with [] -> %d | x :: l -> let sum = mix sum x in", i)
		sum = mix(sum, i)
	}
	s.line("  sum%s", strings.Repeat(")", n))
	s.line("let result = id run 0 (List.init %d id)", n)
	return sum
}

// nestedIfs have work left to do after each, so that every one has a join.
func nestedIfs(s *source, n int) (sum int) {
	s.line("let run x =")
	for i := range n {
		s.line("  mix (if x <= %d then 0 else", i)
	}
	s.line("  0")
	for i := range n {
		s.line("  ) %d", i)
		sum = mix(sum, i)
	}
	s.line("let result = id run %d", n)
	return sum
}

func elseIfs(s *source, n int) int {
	s.line("let run x y =")
	for i := range n {
		s.line("  if x = %d && y > 0 then mix y %[1]d else", i)
	}
	s.line("  0")
	s.line("let result = id run %d 1", n-1)
	return mix(1, n-1)
}

func conjunction(s *source, n int) int {
	s.line("let all a =")
	for i := range n {
		s.line("  (a.(%d) <> %d || a.(0) > 0) &&", i%10, i+1)
	}
	s.line("  true")
	s.line("let result = if id all (Array.make 10 0) then 1 else 0")
	return 1
}

// nestedLoops each turn once. One variable is live in all of them, and used in none.
func nestedLoops(s *source, n int) (sum int) {
	s.line("let run turns r last =")
	for i := range n {
		s.line("  while !turns = %d do incr turns; r := mix !r %[1]d;", i)
		sum = mix(sum, i)
	}
	s.line("  ()%s;", strings.Repeat(" done", n))
	s.line("  mix !r !last")
	s.line("let result = id run (ref 0) (ref 0) (ref 7)")
	return mix(sum, 7)
}

// nestedOperands is one expression, whose calls are each an operand of the next.
func nestedOperands(s *source, n int) (sum int) {
	s.line("let run f =")
	s.line("  %s0", strings.Repeat("f (", n))
	for i := range n {
		s.line("  ) %d", i)
		sum = mix(sum, i)
	}
	s.line("let result = id run mix")
	return sum
}
