package method

// View is what an agent is doing in the first trial of its batch. It is for a replay or a trace, and reaches no agent.
type View struct {
	Asleep bool
	// Absent lists the slots that the agent left out of its ball at the start, and Suspected
	// those that it presumes to have died since.
	Absent, Suspected []int32
	Watch             Watch
}

// Watch counts what an agent has sent so far to find the dead, and to restore their subbands.
type Watch struct{ Questions, Answers, Notices, Restoring int }
