package graphs

import (
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
	"github.com/sdnsim/sdnsim/internal/load/input"
)

// readMETIS reads a header "n m [fmt [ncon]]", then a line of neighbours for
// each vertex. A blank line is a vertex without any.
func readMETIS(b *builder) {
	// On each line some numbers precede the neighbours, and each of those may have a weight.
	var edges, headerLine, vertex, preceding, weighted int
	for words := range b.lines(strings.Fields) {
		b.expect(lists.Every(words, input.IsWhole), "a METIS graph holds only whole numbers; set graph.format if this is something else")
		switch numbers := lists.Map(words, b.whole); {
		case len(numbers) == 0 && vertex == b.numbered:
		case headerLine == 0:
			header := append(numbers, 0, 0, 0)
			b.expect(len(numbers) >= 2 && len(numbers) <= 4 && slices.Contains([]int{0, 1, 10, 11, 100, 101, 110, 111}, header[2]),
				"expected a METIS header: vertices, edges and optionally fmt, of up to three binary digits, and ncon")
			b.declare(header[0])
			edges, headerLine, b.bothWays = header[1], b.line, true
			preceding, weighted = header[2]/100+header[2]/10%10*max(header[3], 1), header[2]%10
		case vertex == b.numbered:
			b.fail("the file has more lines than the %d vertices of its header; set graph.format if it is not METIS", b.numbered)
		case len(numbers) < preceding || (len(numbers)-preceding)%(1+weighted) != 0:
			b.fail("the line does not have the weights that the header's fmt announces")
		default:
			for neighbour := range slices.Chunk(numbers[preceding:], 1+weighted) {
				b.join(int32(vertex), int32(neighbour[0]-1), float64(append(neighbour, 1)[1]))
			}
			vertex++
		}
	}
	// Editors strip the blank lines of isolated vertices at the end of a file.
	// The count of edges still shows whether anything else is missing.
	b.line = headerLine
	b.expect(len(b.links) == 2*edges, "the header announces %d edges, which need %d entries, but the file has %d",
		edges, 2*edges, len(b.links))
}
