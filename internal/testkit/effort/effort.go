// Package effort sizes the tests. "go test -tags long" runs the long sweeps too.
package effort

import "testing"

// Of returns the size of a sweep: the second with the tag long.
func Of(usual, full int) int {
	if IsLong {
		return full
	}
	return usual
}

// Long skips a test unless the tag long is set.
func Long(t testing.TB) {
	t.Helper()
	if !IsLong {
		t.Skip("this is a long sweep; run it with -tags long")
	}
}
