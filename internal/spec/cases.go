package spec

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
