package graphs

import (
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/load/input"
)

// readMETIS reads a header "n m [fmt [ncon]]", then a line of neighbours for
// each vertex. A blank line is a vertex without any.
func readMETIS(b *builder) error {
	var header []int
	vertex, skip, stride, headerLine := 0, 0, 1, 0
	for line, fields := range words(b.Text, strings.Fields) {
		numbers, err := counts(b, line, fields)
		switch {
		case err != nil:
			return b.Errorf(line, "this is not a METIS graph, which holds only whole numbers; set graph.format if it is something else")
		case len(numbers) == 0 && (header == nil || vertex == b.numbered):
			continue
		case header == nil:
			if header, headerLine = numbers, line; len(header) < 2 || len(header) > 4 {
				return b.Errorf(line, "expected a METIS header: vertices, edges and optionally fmt and ncon")
			}
			if skip, stride, err = metisLayout(b, line, header); err != nil {
				return err
			}
			continue
		case vertex == b.numbered:
			return b.Errorf(line, "the file has more lines than the %d vertices of its header; set graph.format if it is not METIS", b.numbered)
		case len(numbers) < skip || (len(numbers)-skip)%stride != 0:
			return b.Errorf(line, "the line does not have the weights that the header's fmt announces")
		}
		vertex++
		for i := skip; i < len(numbers); i += stride {
			weight := 1
			if stride > 1 {
				weight = numbers[i+1]
			}
			if err := b.join(line, int32(vertex-1), int32(numbers[i]-1), float64(weight)); err != nil {
				return err
			}
		}
	}
	// Editors strip the blank lines of isolated vertices at the end of a file.
	// The count of edges still shows whether anything else is missing.
	if header != nil && len(b.links) != 2*header[1] {
		return b.Errorf(headerLine, "the header announces %d edges, which need %d entries, but the file has %d",
			header[1], 2*header[1], len(b.links))
	}
	return nil
}

// metisLayout returns how many numbers precede the neighbours on each line,
// and how many belong to each neighbour.
func metisLayout(b *builder, line int, header []int) (skip, stride int, err error) {
	format, constraints := 0, 1
	if len(header) > 2 {
		format = header[2]
	}
	if len(header) > 3 {
		constraints = min(max(header[3], 1), input.MaxVertices)
	}
	if format > 111 || strings.Trim(strconv.Itoa(format), "01") != "" {
		return 0, 0, b.Errorf(line, "the METIS fmt must be up to three binary digits, not %d", format)
	}
	b.bothWays = true
	return format/100 + format/10%10*constraints, 1 + format%10, b.declare(line, header[0])
}
