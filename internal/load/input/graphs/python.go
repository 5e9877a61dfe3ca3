package graphs

import (
	"cmp"
	"regexp"
	"strings"
)

// dictionary is what networkx writes after each edge.
var dictionary = regexp.MustCompile(`[\s,;]"?\{.*\}"?\s*$`)

// fromPython rewrites what Python prints as plain cells: it unwraps a line that is
// one tuple, drops a dictionary of attributes, and quotes labels that are tuples.
func (b *builder) fromPython(line string) string {
	b.inDictionary = ""
	if !strings.ContainsAny(line, "([}") {
		return line
	}
	for _, found := range dictionaryEntry.FindAllStringSubmatch(line, -1) {
		if found[1] == b.weightKey() {
			b.inDictionary = cmp.Or(b.inDictionary, found[2])
		}
	}
	whole := strings.TrimSuffix(strings.TrimSpace(line), ",")
	if b.options.Format != "adjlist" && tupleLength(whole) == len(whole) && whole != "" {
		line = strings.ReplaceAll(whole[1:len(whole)-1], "'", "")
	}
	if strings.HasSuffix(strings.TrimRight(line, "\" \t"), "}") {
		if at := dictionary.FindStringIndex(line); at != nil {
			b.weighted = b.weighted || strings.Contains(line[at[0]:], ":")
			line = line[:at[0]]
		}
	}
	if strings.Contains(line, `"`) {
		return line
	}
	return quoteTuples(line)
}

func quoteTuples(line string) string {
	const separators, longest = " \t,;|", 200
	var quoted strings.Builder
	for at := 0; at < len(line); at++ {
		end := at + tupleLength(line[at:min(len(line), at+longest)])
		startsCell := at == 0 || strings.ContainsRune(separators, rune(line[at-1]))
		if end > at && startsCell && (end == len(line) || strings.ContainsRune(separators, rune(line[end]))) {
			quoted.WriteString(`"` + line[at:end] + `"`)
			at = end - 1
		} else {
			quoted.WriteByte(line[at])
		}
	}
	return quoted.String()
}

// tupleLength returns the length of the brackets with a comma that s begins with, or 0.
func tupleLength(s string) int {
	depth := 0
	for i := range len(s) {
		switch s[i] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		if depth <= 0 {
			if i > 0 && strings.Contains(s[:i], ",") {
				return i + 1
			}
			return 0
		}
	}
	return 0
}
