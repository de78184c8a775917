package validate

import "fmt"

// point is a place in a function. Point 0 is nowhere: nothing reaches it.
type point = int32

// graph is a function's control flow, with the events of each variable that may
// hold a pointer. It finds a variable's live range by going back from its uses
// until it is set, so its work is the size of the live ranges.
type graph struct {
	points []pointInfo
	vars   []variableInfo
	// links holds all the lists; a list is the index of its first link, or 0.
	links []link
	work  []point
}

type link struct{ item, next int32 }

type pointInfo struct {
	// from lists the points from which control comes. A pass may also suppose
	// that it comes from those of maybeFrom.
	from, maybeFrom int32
	collects        bool
	// Each of these holds the last variable of which it was true, plus one.
	visited, sets, roots int32
}

type variableInfo struct {
	name string
	// Lists of points. The variable is used as control leaves the point.
	uses, sets, roots int32
}

func (g *graph) reset() {
	g.points, g.links, g.vars = append(g.points[:0], pointInfo{}), append(g.links[:0], link{}), g.vars[:0]
}

func (g *graph) add(list *int32, item int32) {
	g.links = append(g.links, link{item, *list})
	*list = int32(len(g.links) - 1)
}

// after makes a point to which control comes from p.
func (g *graph) after(p point) point {
	g.points = append(g.points, pointInfo{})
	next := point(len(g.points) - 1)
	g.edge(p, next)
	return next
}

func (g *graph) edge(from, to point) {
	if from != 0 && to != 0 {
		g.add(&g.points[to].from, from)
	}
}

func (g *graph) maybeEdge(from, to point) {
	if from != 0 && to != 0 {
		g.add(&g.points[to].maybeFrom, from)
	}
}

// collection makes a point after p that may collect, or raise to handler.
func (g *graph) collection(p, handler point) point {
	p = g.after(p)
	g.points[p].collects = true
	g.edge(p, handler)
	return p
}

// check demands that each variable is a root at the collections across which it
// is live and, if exact, at no others.
func (g *graph) check(exact bool) error {
	for i, v := range g.vars {
		stamp := int32(i + 1)
		for l := v.sets; l != 0; l = g.links[l].next {
			g.points[g.links[l].item].sets = stamp
		}
		for l := v.roots; l != 0; l = g.links[l].next {
			p := &g.points[g.links[l].item]
			if p.roots == stamp {
				return fmt.Errorf("%s is a root twice at once", describe(v.name))
			}
			p.roots = stamp
		}
		supposed, lost := g.spread(g.items(g.work[:0], v.uses), stamp)
		if lost {
			return fmt.Errorf("%s is live across a possible collection, and is no root there", describe(v.name))
		}
		for len(supposed) > 0 {
			supposed, _ = g.spread(supposed, stamp)
		}
		for l := v.roots; l != 0 && exact; l = g.links[l].next {
			if g.points[g.links[l].item].visited != stamp {
				return fmt.Errorf("%s is a root where it is dead", describe(v.name))
			}
		}
	}
	return nil
}

func (g *graph) items(into []point, list int32) []point {
	for ; list != 0; list = g.links[list].next {
		into = append(into, g.links[list].item)
	}
	return into
}

// spread visits the points after which a variable is live. It returns those
// where it may be supposed so, and whether a collection on the way loses it.
func (g *graph) spread(work []point, stamp int32) (supposed []point, lost bool) {
	for len(work) > 0 {
		p := &g.points[work[len(work)-1]]
		work = work[:len(work)-1]
		if p.visited == stamp {
			continue
		}
		p.visited = stamp
		lost = lost || p.collects && p.roots != stamp
		if p.sets != stamp {
			work, supposed = g.items(work, p.from), g.items(supposed, p.maybeFrom)
		}
	}
	g.work = work
	return supposed, lost
}
