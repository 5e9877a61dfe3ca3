package store

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

func TestRowsPrintedOnSeveralCoresKeepTheirOrder(t *testing.T) {
	for _, n := range []int{0, 1, 50_000} {
		var got, want strings.Builder
		want.WriteString("i,text\n")
		for i := range n {
			fmt.Fprintf(&want, "%d,\"a,b\"\n", i)
		}
		err := writeRows(&got, []string{"i", "text"}, n, func(row []string, i int) []string { return append(row, strconv.Itoa(i), "a,b") })
		if err != nil || got.String() != want.String() {
			t.Errorf("%d rows take %d bytes and should take %d, or are out of order; error: %v", n, got.Len(), want.Len(), err)
		}
	}
}
