package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/internal/record/store"
	"github.com/sdnsim/sdnsim/internal/study"
)

// mappedRuns returns the runs asked for, or else the runs that the findings name, or else the first.
func mappedRuns(s *study.Study, asked []int) []int {
	runs := slices.Clone(asked)
	for i := 0; asked == nil && i < min(len(s.Named), mostMapped); i++ {
		runs = append(runs, s.Named[i].Runs[0])
	}
	if runs == nil {
		return []int{1}
	}
	return slices.Compact(slices.Sorted(slices.Values(runs)))
}

func runName(s *study.Study, number int) string {
	if len(s.Sweep) == 0 {
		return fmt.Sprintf("run %d", number)
	}
	return fmt.Sprintf("run %d (%s)", number, words.Label(s.Runs[number-1].Params, s.Sweep))
}

// addRuns gives the page the maps and the replay of each run that is mapped.
func (p *page) addRuns(folder *store.Store, s *study.Study, options Options) error {
	numbers := mappedRuns(s, options.Maps)
	if stray := slices.IndexFunc(numbers, func(number int) bool { return number < 1 || number > len(s.Runs) }); stray >= 0 {
		return text.Place{File: "--maps"}.Errorf("there is no run %d; the runs are 1 to %d", numbers[stray], len(s.Runs))
	}
	// differing has the keys in which the mapped runs differ.
	differing := slices.DeleteFunc(slices.Clone(s.Sweep), func(key string) bool {
		return len(lists.Groups(numbers, func(number int) string { return words.Value(s.Runs[number-1].Params[key]) })) == 1
	})

	var all []mapped
	for _, number := range numbers {
		vertices, err := folder.Vertices(number)
		if err != nil {
			return err
		}
		run := s.Runs[number-1]
		all = append(all, mapped{newBoard(vertices, run.Geographic), number, run, fieldsOf(run, vertices)})
	}
	for _, m := range all {
		number, name, board := m.number, runName(s, m.number), m.board
		overTime, err := seriesSections(number, name, board, options)
		if err != nil {
			return err
		}
		p.Sections = slices.Concat(p.Sections, []section{m.section(name, all)}, overTime)
		if p.Picker == nil {
			p.Picker = newPicker(name, m.Vertices)
		}

		film, err := folder.Replay(number, len(m.Labels))
		if err != nil {
			return err
		} else if film != nil {
			p.Played = append(p.Played, newPlayedRun(name, film, board))
			p.Played[len(p.Played)-1].caption = cmp.Or(words.Label(m.run.Params, differing), name)
		}
	}
	return nil
}

func (m mapped) section(name string, all []mapped) section {
	maps := section{Title: "Maps of " + name, Kind: "maps"}
	maps.Figures = slices.Concat(m.signalMaps(all), repairMap(m.number, m.board), linkMap(m.number, m.board))
	if len(m.Columns) > 0 {
		maps.Title += ", at " + m.Columns[0].Name
	}
	return maps
}
