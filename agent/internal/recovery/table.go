package recovery

import "github.com/sdnsim/sdnsim/internal/kernel"

// word is the newest message of one kind that any keeper has sent about a peer, in one trial.
type word struct {
	values              Pair
	slot, round, sender int32
	lane                uint8
	// blank is true of a total without a value, which says that the peer is lost.
	blank bool
	// counts is true if the word had a part in the local problem at the last Review, and fresh if it has changed since.
	counts, fresh bool
}

// replaces orders all words, so that agents who have heard the same ones hold the same one. Of two from one
// round, a value comes before a blank, and then the lower ID.
func (w *word) replaces(old *word) bool {
	switch {
	case w.round != old.round:
		return w.round > old.round
	case w.blank != old.blank:
		return old.blank
	}
	return w.sender <= old.sender
}

// table holds the words of one kind about some slots. They are in the order in which they first came, which
// is about the order in which they come again.
type table struct {
	words []word
	// numbers is by slot and trial, and one too high so that 0 is none. It is empty until there is a word.
	numbers      []int32
	slots, width int
	// next follows the last word that was looked up. Trying it first spares most reads of the sparse numbers.
	next int
}

func (t *table) reset(slots, width int) { *t = table{t.words[:0], t.numbers[:0], slots, width, 0} }

// of returns nil if there is no word about a slot in a trial.
func (t *table) of(slot int32, lane int) *word {
	if t.next >= len(t.words) || t.words[t.next].slot != slot || int(t.words[t.next].lane) != lane {
		at := int(slot)*t.width + lane
		if at >= len(t.numbers) || t.numbers[at] == 0 {
			return nil
		}
		t.next = int(t.numbers[at]) - 1
	}
	t.next++
	return &t.words[t.next-1]
}

// note enters a word unless a newer one is there. It returns the entry, or nil, and whether that now says something else.
func (t *table) note(news word) (entry *word, differs bool) {
	if int(news.slot) >= t.slots {
		return nil, false
	}
	held := t.of(news.slot, int(news.lane))
	if held == nil {
		if len(t.numbers) == 0 {
			t.numbers = kernel.Zeros(t.numbers, t.slots*t.width)
		}
		t.words = append(t.words, news)
		t.numbers[int(news.slot)*t.width+int(news.lane)] = int32(len(t.words))
		return &t.words[len(t.words)-1], true
	}
	if !news.replaces(held) {
		return nil, false
	}
	differs = news.values != held.values || news.blank != held.blank
	news.counts, news.fresh = held.counts, held.fresh || differs
	*held = news
	return held, differs
}
