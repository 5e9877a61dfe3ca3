// Package draw gives random numbers that depend only on what they are for.
//
// A draw is a hash of (seed, purpose, trial, further keys) and not the next
// value of a generator. It is therefore the same on any goroutine or machine,
// and making one draw never shifts another.
package draw

import "math"

// Purpose keeps the draws of unrelated parts of a simulation independent.
// The values enter every published number, so they must never change.
type Purpose uint64

// The purposes.
const (
	Position Purpose = iota + 1
	Signal
	Noise
	Crash
	Shot
	Cut
	Loss
	LinkLoss
	Jitter
	Probe
	Burst
	Amplitude
	Calibration
	Nudge
	Clock
	Node
)

// Key names one draw, or a family of draws that With narrows down.
type Key uint64

// New returns the key for one purpose in one trial.
func New(seed int64, purpose Purpose, trial int) Key {
	return Key(0).With(int(seed)).With(int(purpose)).With(trial)
}

// With derives an independent key, using the SplitMix64 finalizer of Steele,
// Lea and Flood.
func (k Key) With(part int) Key {
	z := uint64(k) + (uint64(part)+1)*0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return Key(z ^ z>>31)
}

// Uniform returns the key's number in [0, 1).
func (k Key) Uniform() float64 { return float64(k>>11) / (1 << 53) }

// Below returns, as bits, which of up to 64 keys have With(part).Uniform() < chance.
func Below(keys []Key, part int, chance float64) (set uint64) {
	limit := uint64(math.Ceil(chance * (1 << 53)))
	for i := len(keys) - 1; i >= 0; i-- {
		set = set<<1 | (uint64(keys[i].With(part)>>11)-limit)>>63
	}
	return set
}

// Signed returns the key's number in [-1, 1).
func (k Key) Signed() float64 { return 2*k.Uniform() - 1 }

// Normal returns the key's standard normal number, by the Box–Muller transform.
func (k Key) Normal() float64 {
	return math.Sqrt(-2*math.Log(1-k.With(0).Uniform())) * math.Cos(2*math.Pi*k.With(1).Uniform())
}
