package present

import (
	"fmt"
	"maps"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Inspection returns the tables of an inspection.
func Inspection(i *results.Inspection) (tables []Table) {
	for _, setup := range append([]results.Setup{i.Setup}, i.Others...) {
		if len(i.Others) > 0 {
			tables = append(tables, Table{Title: "== " + words.Describe(setup.Params, slices.Sorted(maps.Keys(setup.Params))) + " =="})
		}
		tables = append(tables, structure(setup.Graph), balls(setup.Graph))
		if setup.Radii != nil {
			tables = append(tables, stability(setup.Bank), costs(setup), rates(setup))
		}
	}
	return tables
}

func structure(g results.Structure) Table {
	density := fmt.Sprintf("%.4f", g.Density)
	if !g.DensityExact {
		density += fmt.Sprintf(", over radii up to %d", g.DensityRadius)
	}
	return Table{Title: "Graph", Labels: 2, Rows: [][]string{
		{"size", text.Plural(g.Vertices, "vertex", "vertices") + ", " + text.Plural(g.Edges, "edge", "edges")},
		{
			"components", fmt.Sprintf("%s; the largest has %s; %s isolated", text.Whole(g.Components),
				text.Plural(g.LargestComponent, "vertex", "vertices"), text.Whole(g.Isolated)),
		},
		{"degree", fmt.Sprintf("%d to %d, mean %.2f", g.MinDegree, g.MaxDegree, g.MeanDegree)},
		{"Beurling dimension", text.Whole(g.Dimension)},
		{"density", density},
	}}
}

func balls(g results.Structure) Table {
	t := Table{Title: "Vertices in a ball", Header: []string{"radius"}, Rows: [][]string{{"mean"}, {"largest"}}, Labels: 1}
	for radius, mean := range g.MeanBall {
		t.Header = append(t.Header, text.Whole(radius))
		t.Rows[0], t.Rows[1] = append(t.Rows[0], words.Format("%.1f", mean)), append(t.Rows[1], text.Whole(g.LargestBall[radius]))
	}
	return t
}

func stability(b results.Stability) Table {
	if !b.Kappa.Finite() { // a pair of matrices
		return Table{Title: "Bank", Labels: 2, Rows: [][]string{
			{"bandwidth σ", text.Whole(b.Bandwidth)},
			{"condition number κ", fmt.Sprintf("about %.4g", b.KappaOnGraph)},
			{"stability in ℓ²", fmt.Sprintf("about %.4g to %.4g", b.L2.Lower, b.L2.Upper)},
		}}
	}
	bound := func(factor results.Number) string {
		if !factor.Finite() {
			return "no such synthesis exists"
		}
		if b.SubbandChange == 0 {
			return fmt.Sprintf("≤ %.4g ε", factor)
		}
		return fmt.Sprintf("≤ %.4g ε, which is %.4g at ε = %.4g", factor, factor*b.SubbandChange, b.SubbandChange)
	}
	separates := "no"
	if b.SeparatesConstant {
		separates = "yes"
	}
	return Table{Title: "Bank", Labels: 2, Rows: [][]string{
		{"bandwidth σ", text.Whole(b.Bandwidth)},
		{"passes and blocks the constant", separates},
		{"condition number κ", fmt.Sprintf("%.6g over [0, 2]; about %.4g on this graph", b.Kappa, b.KappaOnGraph)},
		{"stability in ℓ²", fmt.Sprintf("%.4g to %.4g", b.L2.Lower, b.L2.Upper)},
		{"stability in every ℓᵖ", fmt.Sprintf("%.4g to %.4g", b.Lp.Lower, b.Lp.Upper)},
		{"decay of least-squares synthesis", fmt.Sprintf("≤ %.4g exp(−%.4g hops)", b.DecayScale, b.DecayRate)},
		{"error of least-squares synthesis", bound(b.LeastSquaresError)},
		{"error of Bezout synthesis", bound(b.BezoutError)},
	}, Notes: []string{"ε is the most that processing changes a subband."}}
}

func costs(s results.Setup) Table {
	t := Table{
		Title: "Algorithm 1: traffic before the iteration, then in each iteration, by " + s.Delivery,
		Header: []string{
			"r", "set-up messages", "u messages", "v messages", "transmissions", "bytes", "memory/agent", "largest", "simulator",
		},
	}
	if s.Estimated {
		t.Notes = append(t.Notes, "These costs are estimated from a sample of the vertices.")
	}
	if s.LeftOut != nil {
		t.Notes = append(t.Notes, "These costs are for lone messages on perfect links, and leave out "+text.List(s.LeftOut, "and")+".")
	}
	for _, c := range s.Radii {
		t.Rows = append(t.Rows, []string{
			text.Whole(c.Radius), words.Count(c.Setup.Messages), words.Count(c.U.Messages), words.Count(c.V.Messages),
			words.Count(c.U.Transmissions + c.V.Transmissions), text.Bytes(c.U.Bytes + c.V.Bytes), text.Bytes(c.Memory.Mean),
			text.Bytes(c.Memory.Largest), text.Bytes(c.SimulatorBytes),
		})
	}
	return t
}
