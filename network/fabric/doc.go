// Package fabric routes, delays, drops and counts the agents' messages.
//
// Time moves in steps. In each one every agent takes a turn at a Radio: it
// reads what was sent to it in the step before, and sends. Each message is
// decided and counted on its own. A message that arrives on time costs no
// allocation: the sender's values are stored once, and the receiver's inbox
// slot for that sender is pointed at them.
//
// A metered fabric also counts what each vertex's own radio sends and receives.
//
// A Fabric serves the vertices of one Region. Several fabrics simulate one
// network by passing each other a Transfer after every step, and give the
// same results as a single one.
package fabric
