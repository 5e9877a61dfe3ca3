package byhand

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sdnsim/sdnsim/agent/method"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/network"
	"github.com/sdnsim/sdnsim/network/fabric"
)

// Script plays the peers of vertex 0. Each line of its text is a turn, in up to four columns:
//
//	step | what the agent hears   | what it must send     | how it must be left
//	v 3  | u 6 from 1; u 5 from 2 | v 5.5 to 1 2          | x=5.5 busy
//	u 4  | v 1 from 2 of 1        | proxy_u 3 _ to 1 for 2 | suspects=2
//
// A step is a phase and its round. "of" makes a message late, by giving the round in which it was
// sent, and "for" names the vertex that it is about. _ stands for any number. Text after # is a comment,
// and the line "away" is an absence, in which the agent loses its copy of its own last message.
type Script struct {
	Method method.Method
	Graph  *network.Graph
	Input  method.Input
	// Radii has the radius of each step by its name, where it is not the method's reach.
	Radii map[string]int
}

// Play fails the test at the first line that does not hold, and returns the agent.
func (s Script) Play(t testing.TB, text string) *Agent {
	t.Helper()
	a := Start(s.Method, s.Graph, 0, s.Input, nil)
	var step fabric.Step
	var own []Letter
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line == "away" {
			own, a.turn.Back = nil, true
		}
		if line == "" || line == "away" {
			continue
		}
		columns, before := strings.Split(line+"|||", "|"), step
		step = s.stepAfter(t, before, strings.Fields(columns[0]))
		for heard := range strings.SplitSeq(columns[1], ";") {
			if words := strings.Fields(heard); len(words) > 0 {
				own = append(own, s.letter(t, before, words))
			}
		}
		sent, err := a.Step(step, before, own)
		own = lists.Keep(sent, func(l Letter) bool { return l.To == 0 })
		got, state := s.describe(lists.Keep(sent, func(l Letter) bool { return l.To != 0 })), a.state()
		unmet := func(want string) bool { return !slices.Contains(state, want) }
		if err != nil || !matches(columns[2], got) || slices.ContainsFunc(strings.Fields(columns[3]), unmet) {
			t.Fatalf("at the line\n\t%s\nit sent %q, and is left with %s (error: %v)", line, got, state, err)
		}
	}
	return a
}

func matches(want, got string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.Join(strings.Fields(want), " ")), " _", ` \S+`)
	return regexp.MustCompile("^" + pattern + "$").MatchString(got)
}

func (s Script) phase(t testing.TB, name string) fabric.Phase {
	t.Helper()
	for phase := range fabric.Phase(fabric.MaxPhases) {
		if s.Method.Traits().Exchange(phase).Name == name {
			return phase
		}
	}
	t.Fatalf("the method has no phase %q", name)
	return 0
}

func (s Script) stepAfter(t testing.TB, before fabric.Step, words []string) fabric.Step {
	t.Helper()
	step := fabric.Step{Phase: s.phase(t, words[0]), Exchange: before.Exchange, Radius: s.Method.Traits().Ball, Lanes: 1}
	if len(words) > 1 {
		step.Round = int32(number(t, words[1]))
	}
	if radius, given := s.Radii[words[0]]; given {
		step.Radius = radius
	}
	if step.Phase == method.PhaseRequest || step.Phase == method.PhaseResend {
		step.Radius = before.Radius
	} else if step.Round == 0 || step.Phase == method.PhaseU && before.Phase != method.PhaseV {
		step.Exchange++
	}
	return step
}

func (s Script) letter(t testing.TB, sentIn fabric.Step, words []string) Letter {
	t.Helper()
	l := Letter{Exchange: sentIn.Exchange, Round: sentIn.Round}
	from := slices.Index(words, "from")
	for _, word := range words[1:from] {
		l.Values = append(l.Values, number(t, word))
	}
	l.Header = fabric.Header{Lanes: 1, Phase: s.phase(t, words[0]), Parts: uint8(len(l.Values))}
	for pair := range slices.Chunk(words[from:], 2) {
		switch value := int32(number(t, pair[1])); pair[0] {
		case "from":
			l.From, l.About = value, value
		case "for":
			l.About, l.Parcel = value, true
		default:
			l.Round, l.Parcel = value, true
		}
	}
	return l
}

func number(t testing.TB, word string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(word, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func short(value float64) string { return fmt.Sprint(math.Round(1000*value)/1000 + 0) }

// describe puts together the letters that differ only in their receivers.
func (s Script) describe(sent []Letter) string {
	content := func(l Letter) string {
		text := s.Method.Traits().Exchange(l.Phase).Name
		for _, value := range l.Values {
			text += " " + short(value)
		}
		return text
	}
	var messages []string
	for _, alike := range lists.Groups(sent, func(l Letter) string { return fmt.Sprint(content(l), " ", l.About) }) {
		text := content(alike[0]) + " to"
		for _, l := range alike {
			text += fmt.Sprint(" ", l.To)
		}
		if about := alike[0].About; about != 0 {
			text += fmt.Sprint(" for ", about)
		}
		messages = append(messages, text)
	}
	return strings.Join(messages, "; ")
}

func (a *Agent) state() []string {
	x := make([]float64, 1)
	a.Value(x)
	state := []string{"x=" + short(x[0]), "idle"}
	if a.Busy() != 0 {
		state[1] = "busy"
	}
	var suspects, keeps []string
	for _, slot := range a.View().Suspected {
		suspects = append(suspects, fmt.Sprint(a.ball.IDs[slot]))
	}
	for _, ward := range a.Wards() {
		keeps = append(keeps, fmt.Sprint(ward.Vertex, ":", short(ward.Value)))
	}
	return append(state, "suspects="+cmp.Or(strings.Join(suspects, ","), "none"), "keeps="+cmp.Or(strings.Join(keeps, ","), "none"))
}
