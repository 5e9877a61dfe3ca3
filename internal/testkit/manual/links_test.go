package manual

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	codeBlock   = regexp.MustCompile("(?s)```.*?```")
	notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns those that GitHub gives the headings of a page.
func anchors(page string) (all []string) {
	for _, found := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(found[1]), ""), " ", "-"))
	}
	return all
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	linked := map[string]bool{filepath.Join(root, "README.md"): true}
	for _, page := range pages() {
		for _, found := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(readFile(t, page), ""), -1) {
			name, anchor, _ := strings.Cut(found[1], "#")
			if strings.HasPrefix(name, "https://") {
				continue
			}
			target := page
			if name != "" {
				target = filepath.Join(filepath.Dir(page), name)
				linked[target] = true
			}
			if _, err := os.Stat(target); err != nil || anchor != "" && !slices.Contains(anchors(readFile(t, target)), anchor) {
				t.Errorf("%s links to %s, which is not there", page, found[1])
			}
		}
	}
	for _, page := range pages() {
		if !linked[page] {
			t.Errorf("nothing links to %s", page)
		}
	}
}

func TestTheReadmeIsShort(t *testing.T) {
	if words := len(strings.Fields(readFile(t, root+"README.md"))); words >= 800 {
		t.Errorf("the README has %d words", words)
	}
}
