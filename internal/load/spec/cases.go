package spec

import "slices"

// The sweep's key "case" lists named settings, each of which may span several sections.
const caseKey, caseName = "case", "name"

// pathOf returns where a swept key's values go in the scenario.
func pathOf(key string) []string {
	if key == caseKey {
		return nil
	}
	return splitKey(key)
}

// settingsOf returns what one value of a swept key sets.
func settingsOf(key string, value *Node) *Node {
	if key == caseKey {
		return value.without(caseName)
	}
	return value
}

// setByAnyCase reports whether any of the cases, which may be nil, sets a key.
func setByAnyCase(cases *Node, path []string) bool {
	return cases != nil && slices.ContainsFunc(cases.items, func(c *Node) bool { return c.lookup(path) != nil })
}
