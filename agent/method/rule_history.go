package method

// History is the past steps of some values, value after value. It is empty for a rule without memory.
type History []float64

// NewHistory returns the history of so many values, which have not moved yet.
func NewHistory(r Rule, values int) History { return make(History, values*r.Memory()) }

// Step returns the step of the i-th value, from the sum of so many proposals.
func (h History) Step(r Rule, i int, sum, count float64) float64 {
	memory := r.Memory()
	return r.Step(sum, count, h[i*memory:][:memory])
}

// StepAll turns the sums of all values into their steps.
func (h History) StepAll(r Rule, sums []float64, count float64) {
	memory := r.Memory()
	for i, sum := range sums {
		sums[i] = r.Step(sum, count, h[i*memory:][:memory])
	}
}

// Add enters the steps that the values have taken in an iteration. nil stands for zeros.
func (h History) Add(r Rule, steps []float64) {
	memory := r.Memory()
	for at := 0; at < len(h); at += memory {
		copy(h[at+1:at+memory], h[at:])
		h[at] = 0
		if steps != nil {
			h[at] = steps[at/memory]
		}
	}
}
