package method

// This file lets a replay or a trace look into an agent. Nothing that it sees reaches
// any agent.

// View is what an agent is doing in the first trial of its batch.
type View struct {
	Asleep bool
	// Absent lists the slots that the agent left out of its ball at the start, and Suspected
	// those that it presumes to have died since.
	Absent, Suspected []int32
	Watch             Watch
}

// Watch counts what an agent has sent so far to find the dead, and to restore their subbands.
type Watch struct{ Questions, Answers, Notices, Restoring int }

// Visible is a machine that can say more than its value.
type Visible interface {
	Inside() View
}

// Of returns the view of a machine. One that is not Visible is always awake.
func Of(m Machine) View {
	if visible, ok := m.(Visible); ok {
		return visible.Inside()
	}
	return View{}
}
