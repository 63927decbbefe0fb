package blossom

// This file augments along many tight trails at once, for graphs full of ties.
//
// A tree ends with its first augmentation, so a hub that lacks a thousand edges is
// scanned a thousand times. Here, as in Dinic's blocking flows, a pass labels the
// tight subgraph with distances, and then walks downhill from every root with a
// cursor at each vertex. It is linear in the tight edges, however many trails it
// finds. It moves no dual, keeps out of blossoms and visits no vertex twice on a
// trail, so it may miss some: the trees find those.

// exit is a vertex and one of its sides: twice the vertex, plus 1 for the upper.
type exit int32

func exitOf(v nodeID, taken int64) exit { return exit(2*v) + exit(taken&1) }

func (x exit) vertex() nodeID { return nodeID(x >> 1) }
func (x exit) taken() int64   { return int64(x & 1) }

// tightGraph is the arcs without slack between vertices outside blossoms.
type tightGraph struct {
	*engine
	start []int32 // by vertex, and one more: where its arcs begin in tight
	tight []arcID

	// distance, by exit, is 1 more than the arcs on the shortest trail that leaves
	// by it and ends, or 0 if there is none.
	distance []int32
	cursor   []int32 // by exit: the first of its arcs that may still lead downhill
	onTrail  []bool  // by vertex
	exits    []exit  // scratch: a queue, or a trail
}

// saturate makes passes while they mend a unit of degree for less than the given
// work, and reports whether they did so on the whole. No tree may be alive.
func (e *engine) saturate(workPerUnit int) (paid bool, err error) {
	began, total := e.work, 0
	g := e.newTightGraph()
	for {
		if err := e.ctx.Err(); err != nil {
			return false, err
		}
		before := e.work
		g.measure()
		mended := g.descendAll()
		total += mended
		if mended*workPerUnit <= e.work-before {
			return total*workPerUnit > e.work-began, nil
		}
	}
}

func (e *engine) newTightGraph() *tightGraph {
	n := int(e.ground)
	g := &tightGraph{
		engine: e, start: make([]int32, n+1),
		distance: make([]int32, 2*n), cursor: make([]int32, 2*n), onTrail: make([]bool, n),
	}
	for v := range e.ground {
		near := &e.nodes[v]
		for id := e.links[v].first; id < e.links[v].end && near.top == v; id++ {
			a := &e.arcs[id]
			if far := &e.nodes[a.head]; a.cost&^1+a.sign()*(near.lazyDual+far.lazyDual) == 0 && far.top == a.head {
				g.tight = append(g.tight, id)
			}
		}
		g.start[v+1] = int32(len(g.tight))
	}
	e.work += len(e.arcs)
	return g
}

// endsAt reports whether a trail that would have to leave by x can end there instead.
func (g *tightGraph) endsAt(x exit) bool { return g.nodes[x.vertex()].wants&(upper>>x.taken()) != 0 }

// measure sets the distances, breadth first from the ends, and rewinds the cursors.
func (g *tightGraph) measure() {
	clear(g.distance)
	queue := g.exits[:0]
	reach := func(x exit, distance int32) {
		if g.distance[x] == 0 {
			g.distance[x], queue = distance, append(queue, x)
		}
	}
	for x := range exit(len(g.distance)) {
		g.cursor[x] = g.start[x.vertex()]
		if g.endsAt(x) {
			reach(x, 1)
		}
	}
	for v := range g.ground {
		for _, id := range g.tight[g.start[v]:g.start[v+1]] {
			if g.arcs[id].head != g.ground { // those to the ground come first
				break
			}
			reach(exitOf(v, g.arcs[id].cost), 2)
		}
	}
	for i := 0; i < len(queue); i++ {
		x := queue[i]
		arcs := g.tight[g.start[x.vertex()]:g.start[x.vertex()+1]]
		for _, id := range arcs {
			if a := &g.arcs[id]; a.cost&1 != x.taken() && a.head != g.ground {
				reach(exitOf(a.head, a.cost), g.distance[x]+1)
			}
		}
		g.work += len(arcs)
	}
	g.exits, g.work = queue, g.work+int(g.ground)
}

// descendAll augments from each root for as long as it can, and returns the
// units of degree that it mended.
func (g *tightGraph) descendAll() (mended int) {
	for x := range exit(len(g.distance)) {
		for g.endsAt(x^1) && g.distance[x] > 0 {
			mended += g.descend(x)
		}
	}
	return mended
}

// descend looks depth first for a trail from a root, flips it, and returns the
// units of degree that this mended. Exits that lead nowhere lose their distance.
func (g *tightGraph) descend(root exit) (mended int) {
	trail := append(g.exits[:0], root)
	g.onTrail[root.vertex()] = true
	for len(trail) > 0 {
		x := trail[len(trail)-1]
		next, found := g.downhill(x)
		switch {
		case !found:
			g.distance[x], g.onTrail[x.vertex()] = 0, false
			trail = trail[:len(trail)-1]
		case g.endsAt(next):
			return g.flipTrail(trail, next)
		default:
			g.onTrail[next.vertex()] = true
			trail = append(trail, next)
		}
	}
	return 0
}

// downhill moves the cursor of x to an arc that leads closer to an end, and
// returns the exit by which a trail would go on.
func (g *tightGraph) downhill(x exit) (next exit, found bool) {
	for end := g.start[x.vertex()+1]; g.cursor[x] < end; g.cursor[x]++ {
		g.work++
		a := &g.arcs[g.tight[g.cursor[x]]]
		if a.cost&1 != x.taken() {
			continue
		}
		next = exitOf(a.head, ^a.cost)
		if a.head == g.ground || !g.onTrail[a.head] && (g.endsAt(next) || g.distance[next] > 0 && g.distance[next] < g.distance[x]) {
			return next, true
		}
	}
	return 0, false
}

// flipTrail flips the arcs at the cursors of a trail that ends at last.
func (g *tightGraph) flipTrail(trail []exit, last exit) (mended int) {
	for _, x := range trail {
		g.flip(g.tight[g.cursor[x]])
		g.onTrail[x.vertex()] = false
	}
	g.addNeed(trail[0].vertex(), int32(2*trail[0].taken()-1))
	if last.vertex() == g.ground {
		return 1
	}
	g.addNeed(last.vertex(), int32(1-2*last.taken()))
	return 2
}
