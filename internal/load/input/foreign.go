package input

import (
	"regexp"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/input/container"
)

const saveAsGraphML = "save it as GraphML or as a list of edges"

// foreignText lists text formats that could pass for a table, with a way out. Those that are
// certain cannot be read as one by any setting.
var foreignText = []struct {
	name, remedy string
	start        *regexp.Regexp
	certain      bool
}{
	{"GeoJSON", "convert it with ogr2ogr -f CSV -lco GEOMETRY=AS_XY", regexp.MustCompile(`^\s*\{(?s:.*?)"type"\s*:\s*"Feature`), true},
	{
		"an EPANET or SWMM input file", "copy the lines of [PIPES] or [CONDUITS] to a file of their own, and set graph.ends to [2, 3]",
		regexp.MustCompile(`(?i)^(\s*;.*\n)*\s*\[(title|junctions|pipes|options|conduits)\]`), true,
	},
	{"a Python pickle", container.PickleAdvice, regexp.MustCompile(`^(\(+[dl]p\d+\n|\(?c[\w.]+\n\w+\np\d+\n)`), true},
	{
		"Octave's text format with several variables", "save it again with save -v7",
		regexp.MustCompile(`^(#.*\n)?# name: .*\n# type: (?s:.*?)\n# name: `), true,
	},
	{
		"a Cooja simulation", "write each mote's id, x and y as a table for graph.coordinates, with its range as graph.radius",
		regexp.MustCompile(`^\s*(<\?xml.*>\s*)?<simconf\b`), true,
	},
	{
		"JSON, or a list on one line", "write one row a line, or use networkx.write_graphml",
		regexp.MustCompile(`^\s*(\{\s*["']|\[\s*[\[{(])`), false,
	},
	{
		"a DIMACS graph", `keep the lines that begin with "e" or "a", and set graph.ends to [2, 3]`,
		regexp.MustCompile(`^(c\b.*\n|\n)*p\s+(edge|col|sp|max|min)\s+\d+\s+\d`), false,
	},
	{"a GUESS (GDF) file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*nodedef>`), false},
	{"a UCINET DL file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*dl[\s,]+n\s*=`), false},
	{"a Netdraw VNA file", saveAsGraphML, regexp.MustCompile(`(?i)^\s*\*(node|tie) data`), false},
	{"a LEDA or Tulip file", saveAsGraphML, regexp.MustCompile(`^\s*(LEDA\.GRAPH|\(tlp )`), false},
}

// jsonAboveTable matches one line of JSON, and then something else.
var jsonAboveTable = regexp.MustCompile(`^\{.*\}\s*\n[^\s{\[]`)

// RefuseForeign names a text format that sdnsim does not read. With only the certain, it
// lets pass those that a table might merely begin like.
func (s *File) RefuseForeign(onlyCertain bool) error {
	if !onlyCertain && jsonAboveTable.MatchString(s.Text[:min(len(s.Text), 1<<20)]) {
		return s.Errorf("the first line is JSON; if a table follows it, set %s.skip to 1", s.section)
	}
	for _, f := range foreignText {
		if (f.certain || !onlyCertain) && f.start.MatchString(strings.TrimLeft(s.Text, "\n")) {
			return s.Errorf("this is %s, which sdnsim does not read; %s", f.name, f.remedy)
		}
	}
	return nil
}
