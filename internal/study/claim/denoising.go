package claim

import (
	"fmt"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/words"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Gain is the change of the SNR in rows that can be trusted.
type Gain struct {
	Rows
	Gain Span
	// Input and Output are the SNRs, if there is one row.
	Input  results.Number
	Output results.Estimate
	// Partial is true if some vertices have no value, and Failures if some rows cannot be trusted.
	Partial, Failures bool
}

// Sentences implements Claim.
func (c Gain) Sentences() string {
	over := ""
	if c.Partial {
		over = ", over the vertices that have a value"
	}
	if c.Failures {
		over += ", in the rows that did not fail"
	}
	if len(c.Numbers) == 1 {
		return c.with("filtering took the SNR from %.1f to %s dB%s.", c.Input, words.Absolute(c.Output, words.As("%.1f")), over)
	}
	return c.with("filtering changed the SNR by %s dB%s.", c.Gain.show(signed), over)
}

// Harm is for rows whose gain was shown to be below 0, or if Estimated whose estimate of it was.
type Harm struct {
	Rows
	Gain      Span
	Estimated bool
}

// Sentences implements Claim.
func (c Harm) Sentences() string {
	gain := c.Gain.show(words.As("%+.2f"))
	if c.Estimated {
		return c.with("filtering did harm by Stein's estimate, which is %s dB. Lower the threshold.", gain)
	}
	return c.with("filtering did harm: the SNR changed by %s dB.", gain)
}

// Estimate is Stein's, of the gain.
type Estimate struct {
	Rows
	// Gain is that of the first row, and Gains has the range over all.
	Gain  results.Estimate
	Gains Span
	// Impossible is true if the first row's estimated error is below 0, beyond chance.
	Impossible bool
}

// Sentences implements Claim.
func (c Estimate) Sentences() string {
	gain := signed(c.Gain.Mean) + " dB"
	switch {
	case len(c.Numbers) > 1:
		gain = c.Gains.show(signed) + " dB"
	case c.Impossible:
		return c.with("Stein's estimate of the error is below 0, beyond chance. The true noise is most likely smaller than signal.noise_sd.")
	case c.Gain.Low.Finite() && !c.Gain.High.Finite():
		gain = fmt.Sprintf("very uncertain: %s dB or more (95%% interval)", signed(c.Gain.Low))
	case c.Gain.Low.Finite():
		gain += " (95% interval " + words.Bounds(c.Gain, signed) + ")"
	}
	return c.with("Stein's estimate of the gain is %s. That is only as good as signal.noise_sd.", gain)
}

// Withheld is for rows where an assumption of Stein's estimate fails.
type Withheld struct {
	Rows
	Reason string
}

// Sentences implements Claim.
func (c Withheld) Sentences() string {
	return c.with("there is no estimate of the gain, because %s.", c.Reason)
}

// Agreement has the sizes of the differences from the published values of one field.
type Agreement struct {
	Field           string
	Values          int
	Median, Largest float64
}

// Sentences implements Claim.
func (c Agreement) Sentences() string {
	unit := ""
	if strings.HasPrefix(c.Field, "snr") {
		unit = " dB"
	}
	return fmt.Sprintf("Over %s of %s, the median difference is %.2g%s and the largest %.2g%[4]s.",
		words.Plural(c.Values, "published value", "published values"), c.Field, c.Median, unit, c.Largest)
}
