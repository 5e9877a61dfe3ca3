package results

// Load is an amount of communication.
type Load struct {
	Messages      Number `json:"messages"`
	Transmissions Number `json:"transmissions"`
	Bytes         Number `json:"bytes"`
	// Only Figures.Busiest has these: the most transmissions that one vertex's radio
	// sent and received, relaying included, and the most energy, in microjoules.
	// They are 0 in results of release 0.1.0.
	RadioSent     Number `json:"radio_sent,omitzero"`
	RadioReceived Number `json:"radio_received,omitzero"`
	Energy        Number `json:"energy,omitzero"`
}

// Traffic is the communication of one trial and what became of it.
// Messages = Delivered + Dropped + InFlight.
type Traffic struct {
	Load
	Delivered Number `json:"delivered"`
	Dropped   Number `json:"dropped"`
	Late      Number `json:"late"`
	InFlight  Number `json:"in_flight"`
}

// Sink is the cost of sending every reading to one vertex, and every output back, by
// shortest paths. It is computed and not simulated.
type Sink struct {
	// Row names the sink, from 1. It serves the Vertices of the largest component.
	Row           int    `json:"row"`
	Vertices      int    `json:"vertices"`
	Transmissions Number `json:"transmissions"`
	// Radio counts what the sink's own radio sends and receives, for this Energy.
	Radio  Number `json:"radio"`
	Energy Number `json:"energy"`
	Time   Number `json:"time"`
	// BusiestEnergy is that of the sink's radio, or of a neighbour's that relays more.
	BusiestEnergy Number `json:"busiest_energy,omitzero"`
	// Delivered is at least the share of the readings that get there and back, since a sink
	// asks for nothing again. It is 0, for unknown, with bursts or a deadline.
	Delivered Number `json:"delivered,omitzero"`
}
