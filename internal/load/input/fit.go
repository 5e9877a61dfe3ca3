package input

import "github.com/sdnsim/sdnsim/internal/base/lists"

// Fit is how well some cells name the vertices, by the view of the labels that suits
// them best.
type Fit struct {
	View *Labels
	// Vertices has each cell's vertex, or -1.
	Vertices []int32
	// Covered counts the different vertices, and Strangers the different other cells.
	Covered, Strangers int
	Repeats            bool
}

// Perfect reports whether the cells name each vertex once, and nothing else.
func (f Fit) Perfect() bool { return f.Covered == f.View.Len() && f.Strangers == 0 && !f.Repeats }

// Score is higher for a better fit.
func (f Fit) Score() int { return 2*f.Covered - f.Strangers }

// Fit returns how well cells name the vertices, under the labels or the alias that suits them best.
func (l *Labels) Fit(cells []string) Fit {
	different, which := Distinct(cells)
	best := l.FitOne(different)
	for _, alias := range l.Aliases {
		if f := alias.FitOne(different); f.Covered > 0 && f.Score() > best.Score() {
			best = f
		}
	}
	best.Repeats = best.Repeats || lists.Count(which, func(i int32) bool { return best.Vertices[i] >= 0 }) > best.Covered
	best.Vertices = lists.Map(which, func(i int32) int32 { return best.Vertices[i] })
	return best
}

// FitOne is Fit without the aliases.
func (l *Labels) FitOne(cells []string) Fit {
	f := Fit{View: l, Vertices: make([]int32, len(cells))}
	seen, strangers := make([]bool, l.Len()), map[string]bool{}
	for i, cell := range cells {
		v, known := l.Find(cell)
		if !known {
			f.Vertices[i], strangers[cell] = -1, true
			continue
		}
		if !seen[v] {
			f.Covered++
		}
		f.Repeats = f.Repeats || seen[v]
		f.Vertices[i], seen[v] = v, true
	}
	f.Strangers = len(strangers)
	return f
}
