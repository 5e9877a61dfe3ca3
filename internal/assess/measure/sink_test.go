package measure

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/sdnsim/sdnsim/internal/testkit/plantest"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// On a path of five the sink is in the middle. The others are 1, 1, 2 and 2 hops away, and a reading takes 24 bytes.
func TestTheSinkOfAPath(t *testing.T) {
	path := filepath.Join(t.TempDir(), "path.txt")
	if err := os.WriteFile(path, []byte("1 2\n2 3\n3 4\n4 5\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	of := func(network string) *results.Sink {
		return Sink(plantest.Plan(t, fmt.Sprintf("graph: {path: %q}\nnetwork: {energy: {send: 2, receive: 1}, %s}", path, network)))
	}
	plain, slow := of("latency: 3"), of("latency: 0.001, bitrate: 8")
	// With one retry, half of all tries are lost, a hop takes 1.5, and a quarter of the messages are lost on each.
	lossy := of("latency: 3, link_loss: 0.5, retries: 1, loss: 0.5")
	expect(t, pairs{
		"its row":                         {results.Number(plain.Row), 3},
		"transmissions, there and back":   {plain.Transmissions, 2 * 6},
		"its radio":                       {plain.Radio, 8},
		"its energy":                      {plain.Energy, 4*24*2 + 4*24},
		"no relay is busier":              {plain.BusiestEnergy, plain.Energy},
		"the time of the farthest":        {plain.Time, 2 * 2 * 3},
		"the time on the air":             {slow.Time, 2 * 4 * 24},
		"all is delivered":                {plain.Delivered, 1},
		"transmissions with retries":      {lossy.Transmissions, 2 * 6 * 1.5},
		"the radio with retries":          {lossy.Radio, 4 * 2.5},
		"energy with acknowledgements":    {lossy.Energy, 2*4*(1.5*24+11) + 4*(24+11)},
		"the time with retries":           {lossy.Time, 2 * 2 * 3 * 1.5},
		"delivery over 1.5 hops and back": {lossy.Delivered, 0.5 * 0.5 * 0.75 * 0.75 * 0.75},
	})
}
