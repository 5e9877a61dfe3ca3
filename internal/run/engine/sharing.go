package engine

import (
	"fmt"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Trials that share a run travel in the same messages, each in a lane of its own. That is
// only for speed: a trial's figures must be those that it would have alone. This file is
// the one place that says when they are.

// SharingKey returns what trials must have in common to share a run, or false if this one must
// run alone.
func SharingKey(traits *method.Traits, links fabric.Conditions, in *Input) (_ string, shares bool) {
	switch {
	case !carriesLanes(traits, links), in.Faults.Has(Return): // it needs a clock of its own
		return "", false
	case traits.Masks: // a batch has one limit to its routes
		return fmt.Sprint(in.Faults.BreakLinks()), true
	case in.Faults.BreakLinks(), in.Faults.OfNetwork().Last() > method.AtStart:
		return "", false
	}
	return fmt.Sprint(in.Faults.GoneBy(method.AtStart)), true
}

// carriesLanes reports whether any trials of a method can share messages on such links.
func carriesLanes(traits *method.Traits, links fabric.Conditions) bool {
	return traits.Lanes && links.Shareable() && (traits.Masks || !links.Lossy())
}
