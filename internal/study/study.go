// Package study compares the runs of a scenario, and says what they show.
//
// It pools the runs that differ only in the seed, holds contests among rivals, makes one table,
// and writes findings that quote it. The terminal, the report and results.json show these, and work out
// nothing of their own.
package study

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/figure"
	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/spec"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Study is some results, with all that follows from their runs.
type Study struct {
	*results.Results
	// Keys are the swept keys other than the seed.
	Keys []string
	// Rows has an entry for each of Pooled.
	Rows []*Row
	// Sinks has the further rows of the table, and Columns its columns, the most important first.
	Sinks   []*Row
	Columns []*Column
	// AboutFaults is true if the study's answer is what became of the vertices.
	AboutFaults bool
	// AtAccuracy is true if its costs are those up to an accuracy, and not until the agents stop.
	AtAccuracy bool
	// ComparedGain is the gain over the vertices at which all rivals have values.
	ComparedGain *figure.Figure
	// Claims has one for each of the Findings.
	Claims []Claim
	// Named lists the rows that best show the claims, in their order.
	Named []*Row

	// settings is Keys with swept sections taken apart, and sorted has the rows in order of those.
	settings []string
	sorted   []*Row
	contests []contest
}

// Assemble puts the finished runs, at least one, together.
func Assemble(d *spec.Document, runs []*results.Run) *results.Results {
	r := &results.Results{
		Format: results.Format, Complete: len(runs) == len(d.Points), Title: d.Points[0].Title,
		Graph: runs[0].Graph, Sweep: append([]string{}, d.Keys...), Runs: runs,
	}
	for _, series := range d.Published {
		r.Published = append(r.Published, comparison(series, runs))
	}
	return New(r).Results
}

// New studies the runs of some results, which it leaves unchanged.
func New(r *results.Results) *Study {
	own := *r
	s := &Study{Results: &own, Keys: lists.Without(r.Sweep, seedKey)}
	s.pool()
	s.sortRows()
	s.sortDesigns()
	s.AboutFaults, s.ComparedGain = s.isAboutFaults(), s.chooseGain()
	s.chooseCost()
	s.holdContests()
	s.addSinks()
	s.chooseColumns()
	s.Pooled = nil
	for _, row := range s.Rows {
		s.Pooled = append(s.Pooled, row.Pool)
	}
	s.find()
	return s
}

// Any reports whether any run has a property.
func (s *Study) Any(has func(*results.Run) bool) bool { return slices.ContainsFunc(s.Runs, has) }

// RowsWith returns the rows in which any run has a property.
func (s *Study) RowsWith(has func(*results.Run) bool) []*Row {
	return lists.Keep(s.Rows, func(row *Row) bool { return row.any(has) })
}

// Seeds returns the most runs that any row pools.
func (s *Study) Seeds() (seeds int) {
	for _, row := range s.Rows {
		seeds = max(seeds, len(row.Members))
	}
	return seeds
}

// Sample says what a seed gives: a new graph, or just another seed.
func (s *Study) Sample() string {
	if s.Any(func(run *results.Run) bool { return run.RandomGraph }) {
		return "graph"
	}
	return "seed"
}

// Label names a row by its settings. It is "" if there is only one row.
func (s *Study) Label(row *Row) string { return words.Label(row.Params, s.Varying(s.Rows)) }

// Varying returns the keys in which some rows differ.
func (s *Study) Varying(rows []*Row) []string {
	return lists.Keep(s.Keys, func(key string) bool {
		return slices.ContainsFunc(rows, func(row *Row) bool { return words.Value(row.Params[key]) != words.Value(rows[0].Params[key]) })
	})
}

// Shared names the settings that some rows have in common, and others do not.
func (s *Study) Shared(rows []*Row) string {
	return words.Label(rows[0].Params, lists.Without(s.Varying(s.Rows), s.Varying(rows)...))
}

// valuesOf identifies the values of some keys.
func valuesOf(params map[string]json.RawMessage, keys []string) string {
	var values []string
	for _, key := range keys {
		values = append(values, words.Value(params[key]))
	}
	return fmt.Sprintf("%q", values)
}
