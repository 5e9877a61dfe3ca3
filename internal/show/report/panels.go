package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/study"
)

// A sweep is shown in up to maxPanels panels of maxCurves curves each, on the same axes.
const maxCurves, maxPanels = 6, 8

// artist draws the charts of a study, and gives a setting one colour and one marker in all of them.
type artist struct {
	*study.Study
	// styles has the names of the settings that it has drawn, each at the index of its style.
	styles []string
}

func (a *artist) styleOf(name string) int {
	if !slices.Contains(a.styles, name) {
		a.styles = append(a.styles, name)
	}
	return slices.Index(a.styles, name)
}

// setting is the curves of one setting of some swept keys. Their own labels say only which of its curves each is.
type setting struct {
	// parts has the value of each key, in words.
	parts  []string
	curves []series
}

// settingOf names a row by some swept keys.
func settingOf(row *study.Row, keys []string, curves ...series) setting {
	return setting{lists.Map(keys, func(key string) string { return words.Label(row.Params, []string{key}) }), curves}
}

// eachOf returns a setting for each of some rows.
func (a *artist) eachOf(rows []*study.Row, curves func(*study.Row) []series) []setting {
	keys := a.Varying(a.Rows)
	return lists.Map(rows, func(row *study.Row) setting { return settingOf(row, keys, curves(row)...) })
}

// panel is the settings of one chart. Its title has what they share.
type panel struct {
	title    []string
	settings []setting
}

// split parts a panel by its first key, or with only one left in halves, until no part has too many curves.
func (p panel) split() (panels []panel) {
	curves := 0
	for i, s := range p.settings {
		curves += lists.Count(s.curves, func(c series) bool { return len(c.points) > 0 && !c.crosses && (!c.shared || i == 0) })
	}
	switch half := (len(p.settings) + 1) / 2; {
	case curves <= maxCurves || len(p.settings) == 1:
		return []panel{p}
	case len(p.settings[0].parts) < 2:
		return append(panel{p.title, p.settings[:half]}.split(), panel{p.title, p.settings[half:]}.split()...)
	}
	for _, alike := range lists.Groups(p.settings, func(s setting) string { return s.parts[0] }) {
		rest := lists.Map(alike, func(s setting) setting { return setting{s.parts[1:], s.curves} })
		panels = append(panels, panel{append(slices.Clip(p.title), alike[0].parts[0]), rest}.split()...)
	}
	return panels
}

func joined(parts ...string) string { return strings.Join(lists.Without(parts, ""), ", ") }

// panels draws some settings on copies of a chart.
func (a *artist) panels(base chart, name, caption string, settings []setting) (figures []*picture) {
	panels := panel{settings: settings}.split()
	if len(panels) > maxPanels {
		caption += fmt.Sprintf(" Only the first %d of %d panels are drawn.", maxPanels, len(panels))
		panels = panels[:maxPanels]
	}
	for _, p := range panels {
		for _, s := range p.settings {
			base.beside = append(base.beside, s.curves...)
		}
	}
	for _, p := range panels {
		c, numbered := base, name
		c.title = strings.TrimSuffix(c.title+": "+text.Shorten(joined(p.title...), 40), ": ")
		for i, s := range p.settings {
			for _, curve := range lists.Keep(s.curves, func(c series) bool { return !c.shared || i == 0 }) {
				if !curve.crosses && !curve.shared {
					curve.style, curve.label = a.styleOf(joined(s.parts...)), cmp.Or(joined(joined(s.parts...), curve.label), "the agents")
				}
				c.series = append(c.series, curve)
			}
		}
		if len(figures) > 0 {
			numbered = fmt.Sprintf("%s-%d", name, len(figures)+1)
		}
		figures = append(figures, c.figure(numbered, caption)...)
	}
	return figures
}
