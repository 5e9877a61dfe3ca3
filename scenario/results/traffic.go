package results

// Load is an amount of communication.
type Load struct {
	// Messages counts one for each receiver.
	Messages Number `json:"messages"`
	// Transmissions counts one for each try on each link that a message crosses.
	Transmissions Number `json:"transmissions"`
	// Bytes counts a header of 16, and 8 for each value, in each transmission.
	Bytes Number `json:"bytes"`
	// Only Busiest has these. They count what one radio sent and received, relaying included, and
	// its Energy in microjoules.
	RadioSent     Number `json:"radio_sent,omitzero"`
	RadioReceived Number `json:"radio_received,omitzero"`
	Energy        Number `json:"energy,omitzero"`
}

// Traffic is the communication of one trial and what became of it.
// Messages = Delivered + Dropped + InFlight.
type Traffic struct {
	Load
	// Every message ends as Delivered, Dropped or InFlight. Late counts those that missed their
	// phase, whatever became of them.
	Delivered Number `json:"delivered"`
	Dropped   Number `json:"dropped"`
	Late      Number `json:"late"`
	InFlight  Number `json:"in_flight"`
}

// Sink is the cost of sending every reading to one vertex, and every output back, by
// shortest paths. It is computed and not simulated.
type Sink struct {
	// The sink is this Row of vertices.csv, and serves the Vertices of the largest component. It
	// has the least sum of distances, of all vertices or of a sample.
	Row      int `json:"row"`
	Vertices int `json:"vertices"`
	// Transmissions counts the transmissions to the sink and back, by the scenario's routing.
	Transmissions Number `json:"transmissions"`
	// Radio counts what the sink's own radio sends and receives, for this Energy.
	Radio  Number `json:"radio"`
	Energy Number `json:"energy"`
	// Time is how long it all takes.
	Time Number `json:"time"`
	// BusiestEnergy is what the sink's radio spends, or a relay's if that is more.
	BusiestEnergy Number `json:"busiest_energy,omitzero"`
	// Delivered is a lower bound on the share of the readings that get there and back. It is left
	// out with bursts or a deadline.
	Delivered Number `json:"delivered,omitzero"`
}
