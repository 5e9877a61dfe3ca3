package engine

import (
	"math"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// alarm is what an agent's last turn left, for the steps in which it has none.
type alarm struct {
	busy fabric.Lanes
	// round is when the agent next needs a turn.
	round int32
	away  bool
}

func (c *core) setAlarm(a method.Machine) {
	set := alarm{round: math.MaxInt32, away: true}
	if timed, ok := a.(method.Timed); ok && !c.envelope.crashed {
		set = alarm{busy: a.Busy(), round: timed.NextTurn()}
	}
	c.shard.alarms[c.vertex] = set
}

// chooseTurns returns the number of agents that take a turn in the step. The first core accounts for the others.
func (s *Shard) chooseTurns() int {
	if !s.command.SkipIdle {
		return len(s.agents)
	}
	s.turns = s.turns[:0]
	for v := range int32(len(s.agents)) {
		switch timed := len(s.alarms) > 0; {
		case s.fabric.HasMail(v), timed && s.alarms[v].round <= s.command.Round:
			s.turns = append(s.turns, v)
		case timed && !s.alarms[v].away:
			s.cores[0].passOver(v)
		}
	}
	return len(s.turns)
}

// turnAt returns the vertex that has one of the step's turns.
func (s *Shard) turnAt(i int) int {
	if s.command.SkipIdle {
		return int(s.turns[i])
	}
	return i
}

// passOver sees of a living agent what it would after a turn.
func (c *core) passOver(v int32) {
	s := c.shard
	if c.busy |= s.alarms[v].busy; s.command.Observe {
		c.vertex, c.envelope.Lanes = int(v), s.command.Lanes
		c.observe(s.agents[v].machine)
	}
}
