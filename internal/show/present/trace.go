package present

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/assess/words"
	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/base/text"
	"github.com/sdnsim/sdnsim/scenario/results"
)

// Transcript prints a trace as it comes: for each turn, a line of what came and one of what the agent did.
type Transcript struct {
	To io.Writer
	// transcript has no Trace until the introduction is printed.
	transcript
	waiting        []results.Event
	sent, received int
}

// Add takes the next event, and prints the turns that are over.
func (t *Transcript) Add(trace *results.Trace, e results.Event) (err error) {
	// The first iteration shows how many decimals to print.
	const longestWait = 10_000
	ready := t.Trace != nil || e.Iteration > 1 || len(t.waiting) > longestWait
	if last := len(t.waiting) - 1; ready && last >= 0 && e.Step > t.waiting[last].Step {
		err = t.print(trace, e.Step)
	}
	switch t.waiting = append(t.waiting, e); e.Event {
	case "sent":
		t.sent++
	case "received":
		t.received++
	}
	return err
}

// End prints the rest.
func (t *Transcript) End(trace *results.Trace) error {
	if err := t.print(trace, math.MaxInt); err != nil {
		return err
	}
	_, err := fmt.Fprintf(t.To, "\nIn all it sent %s, which took %s, and received %s.\n", text.Plural(t.sent, "message", "messages"),
		text.Plural(int(trace.Transmissions), "transmission", "transmissions"), text.Whole(t.received))
	return err
}

// print writes the turns before a step.
func (t *Transcript) print(trace *results.Trace, before int) error {
	var out strings.Builder
	if t.Trace == nil {
		t.transcript = transcript{trace, decimalsFor(t.waiting)}
		out.WriteString(wrap("", text.Printable(introduction(trace)), "") + "\n")
	}
	// An agent misses a lost message in the turn after it was sent.
	stepOf := func(e results.Event) int {
		if e.Event == "lost" && e.To == t.Vertex {
			return e.Step + 1
		}
		return e.Step
	}
	slices.SortStableFunc(t.waiting, func(a, b results.Event) int { return stepOf(a) - stepOf(b) })
	over := lists.Count(t.waiting, func(e results.Event) bool { return stepOf(e) < before })
	for _, turn := range lists.Groups(t.waiting[:over], func(e results.Event) string { return fmt.Sprint(stepOf(e)) }) {
		heading := t.heading(turn)
		for _, line := range t.lines(turn) {
			const column = 24
			out.WriteString(wrap(fmt.Sprintf("%-*s", column, heading), line, strings.Repeat(" ", column+2)))
			heading = ""
		}
	}
	t.waiting = slices.Delete(t.waiting, 0, over)
	_, err := io.WriteString(t.To, out.String())
	return err
}

func introduction(t *results.Trace) string {
	opening := fmt.Sprintf("Vertex %s in the first trial of run %d. Its reading is %s.", t.Vertex, t.Run, words.Format("%.6g", t.Reading))
	if t.Radius == nil {
		return fmt.Sprintf("%s The method is %s. Its ball of radius %d holds %s, and its numbers take %s.",
			opening, t.Method, t.Balls[0].Radius, text.Plural(t.Balls[0].Vertices, "vertex", "vertices"), text.Bytes(float64(t.Memory)))
	}
	inner, unknowns, gathered, all := t.Balls[0], t.Balls[1], t.Balls[2], t.Balls[3]
	balls := fmt.Sprintf("It solves for the %d vertices of B(k, 2r), from the subbands of the %d in B(k, 2r+σ), "+
		"proposes to the %d of B(k, r), and hears the %d of B(k, 2r+2σ).", unknowns.Vertices, gathered.Vertices, inner.Vertices, all.Vertices)
	sizes := fmt.Sprintf("Its matrix F is %d × %[1]d. The rows that it keeps are %d × %d, and all its numbers take %s.",
		unknowns.Vertices, inner.Vertices, all.Vertices, text.Bytes(float64(t.Memory)))
	return fmt.Sprintf("%s It runs Algorithm 1 at r = %d. %s %s", opening, inner.Radius, balls, sizes)
}

// decimalsFor shows about five digits of the largest value that was sent.
func decimalsFor(events []results.Event) int {
	largest := 0.0
	for _, e := range events {
		if len(e.Values) > 0 && e.Values[0].Finite() && e.Iteration <= 1 {
			largest = max(largest, math.Abs(float64(e.Values[0])))
		}
	}
	return max(0, 4-int(math.Floor(math.Log10(cmp.Or(largest, 1)))))
}

type transcript struct {
	*results.Trace
	decimals int
}

// heading names a turn, for Algorithm 1 by the paper's steps.
func (t transcript) heading(turn []results.Event) string {
	own := slices.IndexFunc(turn, func(e results.Event) bool { return e.Event == "sent" || e.Event == "state" })
	heard := slices.IndexFunc(turn, func(e results.Event) bool { return e.Event == "received" })
	if own < 0 && heard < 0 {
		return ""
	}
	e := turn[max(own, heard)]
	if own >= 0 {
		e = turn[own]
	} else if e.Turn == "u" { // what it heard is of the iteration before
		e.Iteration++
	}
	switch {
	case e.Turn == "u" && e.Iteration > 1:
		return fmt.Sprintf("%3d  steps 5, 6, 1, 2", e.Iteration)
	case e.Turn == "u":
		return fmt.Sprintf("%3d  steps 1, 2", e.Iteration)
	case e.Turn == "v":
		return fmt.Sprintf("%3d  steps 3, 4", e.Iteration)
	case e.Turn == "close":
		return "     the end"
	case e.Iteration > 0:
		return fmt.Sprintf("%3d  %s", e.Iteration, e.Turn)
	}
	return "     " + e.Turn
}

// lines says what came or failed to come, and then what the agent did.
func (t transcript) lines(turn []results.Event) (lines []string) {
	var came, decided, did []string
	kind := func(e results.Event) string { return fmt.Sprint(e.Event, content(e), e.State, e.To == t.Vertex) }
	for _, alike := range lists.Groups(turn, kind) {
		switch e := alike[0]; {
		case e.State == "value":
			did = append(did, "x"+t.equals(e))
		case e.State == "slept" && e.Turn == "tick": // on its own timer it sleeps once it has sent all
			did = append(did, e.State)
		case e.Event == "state":
			decided = append(decided, t.change(alike))
		case e.Event == "sent":
			did = append(did, t.sending(alike))
		case e.To != t.Vertex:
			did = append(did, "lost on the way to "+peers(alike, func(e results.Event) string { return e.To }))
		default:
			verb := map[string]string{"received": "heard", "lost": "missed"}[e.Event]
			senders := peers(alike, func(e results.Event) string { return e.From + forWhom(e) })
			came = append(came, fmt.Sprintf("%s %s from %s", verb, content(e), senders))
		}
	}
	for _, clauses := range [][]string{came, append(decided, did...)} {
		if clauses != nil {
			lines = append(lines, strings.Join(clauses, "; "))
		}
	}
	return lines
}

// content names a message by its phase. Restoring has three kinds, which differ in their number of values.
func content(e results.Event) string {
	if e.Phase == "restore" && e.Event != "state" {
		return "restore " + [...]string{"request", "reading", "subbands"}[len(e.Values)]
	}
	return e.Phase
}

func forWhom(e results.Event) string {
	if e.About == "" {
		return ""
	}
	return " (for " + e.About + ")"
}

func (t transcript) sending(sent []results.Event) string {
	first := sent[0]
	if len(lists.Groups(sent, func(e results.Event) string { return fmt.Sprint(e.Values, e.About) })) == 1 {
		receivers := peers(sent, func(e results.Event) string { return e.To })
		return fmt.Sprintf("sent %s%s%s to %s", content(first), forWhom(first), t.equals(first), receivers)
	}
	return fmt.Sprintf("sent %s to %s", content(first), peers(sent, func(e results.Event) string { return e.To + forWhom(e) + t.equals(e) }))
}

// equals prints the values of a message. The counters in a question are left to the JSON.
func (t transcript) equals(e results.Event) string {
	shown := e.Values
	switch {
	case e.Phase == "notice" && int(shown[0])%2 == 1:
		return " = dead"
	case e.Phase == "notice":
		return " = alive"
	case e.Phase == "question", e.Phase == "answer", e.Phase == "rejoin" && e.Turn == "tick":
		return ""
	case e.Phase == "proxy_v" && len(shown) == 0:
		return " = lost"
	}
	var numbers []string
	for _, value := range shown[:min(len(shown), 3)] {
		number := words.Format(fmt.Sprintf("%%.%df", t.decimals), value)
		if strings.Trim(number, "-0.") == "" {
			number = "0"
		}
		numbers = append(numbers, number)
	}
	switch len(numbers) {
	case 0:
		return ""
	case 1:
		return " = " + numbers[0]
	}
	return " = (" + strings.Join(numbers, ", ") + ")"
}

func (t transcript) change(alike []results.Event) string {
	e, about := alike[0], peers(alike, func(e results.Event) string { return e.About })
	switch e.State {
	case "presumed dead":
		return "presumed " + about + " dead"
	case "heard again":
		return "took " + about + " back"
	case "took charge", "gave up charge":
		return e.State + " of " + about
	case "restored":
		return "restored the subbands of " + about
	case "left out":
		return "left " + about + " out of its ball"
	}
	return e.State + strings.Replace(t.equals(e), " =", ":", 1)
}

// peers lists a few, and counts many.
func peers(events []results.Event, name func(results.Event) string) string {
	const most, first = 7, 3
	var names []string
	for _, e := range slices.SortedStableFunc(slices.Values(events), byEnds) {
		names = append(names, text.Shorten(name(e), 40))
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:first], ", "), len(names)-first)
	}
	return strings.Join(names, ", ")
}

// byEnds puts shorter labels first, so that numbers come in order.
func byEnds(a, b results.Event) int {
	ends := func(e results.Event) string { return cmp.Or(e.From+e.To, e.About) }
	return cmp.Or(len(ends(a))-len(ends(b)), strings.Compare(ends(a), ends(b)))
}
