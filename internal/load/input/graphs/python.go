package graphs

import (
	"regexp"
	"strings"
)

var (
	// pythonStart matches a first row as Python prints it: with tuples, or with the dictionary that networkx puts after an edge.
	pythonStart = regexp.MustCompile(`^(\s*#.*\n)*\s*([(\[][\d'][^"\n]*,|[^"\n]*[\s,;]\{.*\}\s*(\n|$))`)
	// dictionaryEntry matches a key and its value, also as NumPy prints it.
	dictionaryEntry = regexp.MustCompile(`'([^']*)': *(?:np\.\w+\()?([^,})]*)`)
	tuple           = regexp.MustCompile(`\([^()]*,[^()]*\)`)
	wholeTuple      = regexp.MustCompile(`^\s*[(\[]((?:[^()]|\([^()]*\))*)[)\]],?\s*$`)
)

// rewritePython makes plain cells of such text. It unwraps a line that is one tuple, quotes labels that are tuples,
// and puts its weight in place of a dictionary.
func (b *builder) rewritePython() {
	if !pythonStart.MatchString(beginning(b.Text)) {
		return
	}
	var plain strings.Builder
	adjacency := b.keys.Format == "adjlist"
	for line := range strings.Lines(b.Text) {
		line = strings.TrimSuffix(line, "\n")
		if open, end := strings.IndexByte(line, '{'), strings.LastIndexByte(line, '}'); open >= 0 && end > open && !adjacency {
			weight := "1"
			for _, found := range dictionaryEntry.FindAllStringSubmatch(line[open:], -1) {
				if found[1] == b.weightKey() {
					weight = found[2]
				}
			}
			line = line[:open] + weight + line[end+1:]
		}
		if strings.ContainsAny(line, "([") {
			if inner := wholeTuple.FindStringSubmatch(line); inner != nil && !adjacency {
				line = strings.ReplaceAll(inner[1], "'", "")
			}
			line = tuple.ReplaceAllString(line, `"$0"`)
		}
		plain.WriteString(line + "\n")
	}
	if strings.Contains(b.Text, "{") && !adjacency {
		b.keys.Format, b.keys.Ends, b.keys.WeightColumn, b.Header = "edges", firstTwo, "", new(false)
	}
	b.Text = plain.String()
}
