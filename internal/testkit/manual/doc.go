// Package manual has only tests. They keep the manual true to the code: its tables of keys,
// fields and combinations are made from the source, and its links must lead somewhere.
//
// A table stands between two comments, the first of which says what it shows. To rewrite the
// tables, run:
//
//	go test ./internal/testkit/manual -update
package manual
