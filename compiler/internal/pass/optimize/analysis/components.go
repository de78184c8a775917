package analysis

import "slices"

// Components partitions the nodes 0 to n-1 of a graph into the groups that reach
// each other, by Tarjan's algorithm. A group ascends, and comes after all that it reaches.
func Components(n int, successors func(node int, visit func(next int))) (groups [][]int) {
	const done = int(^uint(0) >> 1)
	order, count := make([]int, n), 0
	var stack []int
	var search func(node int) (lowest int)
	search = func(node int) int {
		count++
		order[node] = count
		start, lowest := len(stack), count
		stack = append(stack, node)
		successors(node, func(next int) {
			if order[next] == 0 {
				lowest = min(lowest, search(next))
			} else {
				lowest = min(lowest, order[next])
			}
		})
		if lowest == order[node] {
			group := slices.Clone(stack[start:])
			slices.Sort(group)
			for _, member := range group {
				order[member] = done
			}
			groups, stack = append(groups, group), stack[:start]
		}
		return lowest
	}
	for node := range n {
		if order[node] == 0 {
			search(node)
		}
	}
	return groups
}
