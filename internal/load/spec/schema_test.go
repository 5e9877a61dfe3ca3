package spec

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

const root = "../../../"

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestTheSchemaIsCurrentAndAgreesWithTheDecoder(t *testing.T) {
	const path = root + "docs/scenario.schema.json"
	if generated, err := Schema(); err != nil || string(generated) != readFile(t, path) {
		t.Fatalf("the schema is out of date (%v); run: go run ./cmd/sdnsim schema > docs/scenario.schema.json", err)
	}
	schema, err := jsonschema.NewCompiler().Compile(path)
	if err != nil {
		t.Fatal(err)
	}
	sources := []string{
		"seed: 1", ring + "sead: 1", ring + "solver: {radius: -1}", ring + "solver: {stop: never}", ring + "network: {loss: high}",
		ring + "network: {cut: [[1, 2, 3]]}", ring + "faults: {crash: [{fraction: 1, at: noon}]}",
		ring + "faults: {crash: [{fraction: 1/2, at: 3}]}",
	}
	top, _ := filepath.Glob(root + "configs/*.yaml")
	paper, _ := filepath.Glob(root + "configs/paper/*.yaml")
	for _, example := range append(top, paper...) {
		sources = append(sources, readFile(t, example))
	}
	accepted := 0
	for _, source := range sources {
		tree, err := parse("s.yaml", source, true)
		if err != nil {
			t.Fatal(err)
		}
		instance, err := jsonschema.UnmarshalJSON(bytes.NewReader(tree.JSON()))
		if err != nil {
			t.Fatal(err)
		}
		_, refusal := Parse("s.yaml", source, nil)
		if violation := schema.Validate(instance); (violation == nil) != (refusal == nil) {
			t.Errorf("the schema says %v and the decoder %v of\n%s", violation, refusal, source)
		} else if refusal == nil {
			accepted++
		}
	}
	if accepted != len(sources)-7 || len(paper) == 0 {
		t.Errorf("%d of %d scenarios were accepted", accepted, len(sources))
	}
}
