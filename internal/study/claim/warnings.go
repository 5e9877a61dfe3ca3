package claim

import (
	"fmt"

	"github.com/sdnsim/sdnsim/internal/base/words"
)

// Unfinished is for a sweep that was cut short.
type Unfinished struct{ Runs int }

// Sentences implements Claim.
func (c Unfinished) Sentences() string {
	return "The sweep is not complete: these findings cover only its first " + words.Plural(c.Runs, "run", "runs") + "."
}

// IdleFaults lists the keys of faults that struck nothing in some run of each row.
type IdleFaults struct {
	Rows
	Keys []string
}

// Sentences implements Claim.
func (c IdleFaults) Sentences() string {
	return fmt.Sprintf("Warning: faults that were asked for struck nothing%s: %s.", c.suffix(), words.List(c.Keys, "and"))
}

// ShortDeadline is for rows whose busiest radio needs more Airtime than a phase has.
type ShortDeadline struct {
	Rows
	Airtime Span
}

// Sentences implements Claim.
func (c ShortDeadline) Sentences() string {
	return fmt.Sprintf("Warning: the deadline%s is shorter than the %s for which a radio is on the air in one phase. "+
		"Real radios could not keep it.", c.suffix(), c.Airtime.show(words.Seconds))
}

// Caveat is a limit of the study that needs no number.
type Caveat uint8

// The caveats.
const (
	FittedRivals Caveat = iota
	NoInterference
	IdealTurns
	OneRandomGraph
	OneGraph
	NotPriced
)

// Sentences implements Claim.
func (c Caveat) Sentences() string {
	return [...]string{
		FittedRivals: "The settings of graphBior, OSGFB and PRT were found by matching the paper's Table III, and OSGFB's filters are " +
			"a stand-in with one fitted gain. So their agreement with it is no independent confirmation.",
		NoInterference: "Times with a bitrate are in seconds, and ignore interference between radios unless network.channel is shared.",
		IdealTurns:     "Times on a shared channel are lower bounds: they suppose that radios take turns with no collision or idle slot.",
		OneRandomGraph: "This is one random graph. Before you quote it, set repeats: 10 to get intervals.",
		OneGraph:       "This is one graph, so another may have another winner.",
		NotPriced: "The solvers are not ranked, since the release that stored these results did not measure cost at equal accuracy. " +
			"Run the scenario again to rank them.",
	}[c]
}
