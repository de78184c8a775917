let median = function
  | [] -> invalid_arg "Stats.median"
  | numbers -> List.nth (Sorting.sort numbers) (List.length numbers / 2)
