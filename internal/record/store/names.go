package store

import (
	"regexp"
	"strconv"
	"strings"
)

// resultName matches every file that any release writes, besides the scenario and the inputs
// that the manifest lists. Write refuses other names, so the list cannot fall behind.
var resultName = regexp.MustCompile(`^(results\.json|(summary|pooled)\.csv|report\.html|` +
	`runs/[1-9]\d*/((result|replay|prediction)\.json|(vertices|denoised|series|replaced|edges)\.csv)|` +
	`figures/(replay\.gif|(` + chartNames + `|` + mapNames + `)\.(svg|pdf)))$`)

const (
	chartNames = `(convergence|change|distance|time|busiest|traffic|price|energy|comparison|errors|estimate|shots|duration|snr|` +
		`intact|survivors|without-value|fault-cost|trials-met|seeds-met|response|size-energy|size-time)(-\d+)?|sensor-\d+-\d+`
	mapNames = `map-[1-9]\d*-(clean|input|lowpass|highpass|output|error|energy|links|repairs|time-\d+-(input|output|change))`
)

// isOwnName reports whether sdnsim could write a file of this name in the folder.
func (m *Manifest) isOwnName(name string) bool {
	return m.SHA256[name] != "" || resultName.MatchString(name)
}

var runNumber = regexp.MustCompile(`^(?:runs/|figures/(?:map|sensor)-)(\d+)`)

// mayWrite reports whether a scenario with so many runs could write a file.
func (m *Manifest) mayWrite(name string, runs int) bool {
	if found := runNumber.FindStringSubmatch(name); found != nil {
		run, err := strconv.Atoi(found[1])
		return err == nil && run <= runs && m.isOwnName(name)
	}
	return m.isOwnName(name) && !strings.HasSuffix(name, ".gif") // which only the report command writes
}
