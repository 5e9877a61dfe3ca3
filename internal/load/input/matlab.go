package input

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// A level 5 file is a header and a row of tagged elements, as MathWorks' "MAT-File
// Format" describes. A variable is an element that holds further elements.
const (
	matHeaderSize = 128
	maxNesting    = 32
	maxVariables  = 100_000

	matrixElement     = 14
	compressedElement = 15

	cellClass, structClass, objectClass, charClass, sparseClass = 1, 2, 3, 4, 5
	lastNumericClass                                            = 15

	complexFlag, logicalFlag = 0x800, 0x200
)

// elementTypes gives the slice that holds each type of numeric element.
var elementTypes = map[uint32]reflect.Type{
	1: reflect.TypeFor[[]int8](), 2: reflect.TypeFor[[]uint8](), 3: reflect.TypeFor[[]int16](), 4: reflect.TypeFor[[]uint16](),
	5: reflect.TypeFor[[]int32](), 6: reflect.TypeFor[[]uint32](), 7: reflect.TypeFor[[]float32](), 9: reflect.TypeFor[[]float64](),
	12: reflect.TypeFor[[]int64](), 13: reflect.TypeFor[[]uint64](),
}

func isMAT(data []byte) bool {
	return len(data) >= matHeaderSize && (string(data[124:128]) == "\x00\x01IM" || string(data[124:128]) == "\x01\x00MI")
}

// elements is a row of elements that is being read.
type elements struct {
	order binary.ByteOrder
	rest  []byte
}

func (e *elements) next() (kind uint32, data []byte) {
	expect(len(e.rest) >= 8, "an element is missing")
	kind = e.order.Uint32(e.rest)
	start, size := 8, int(e.order.Uint32(e.rest[4:]))
	if small := kind >> 16; small != 0 { // up to four bytes can share the tag's eight
		kind, start, size = kind&0xffff, 4, int(small)
	}
	end := start + size
	expect(end <= len(e.rest), "an element is too short")
	if data = e.rest[start:end]; kind != compressedElement {
		end = min((end+7)&^7, len(e.rest))
	}
	e.rest = e.rest[end:]
	return kind, data
}

func (e *elements) numbers() numbers { return e.decode(e.next()) }

func (e *elements) decode(kind uint32, data []byte) numbers {
	expect(elementTypes[kind] != nil, "an element should be numbers")
	count := len(data) / int(elementTypes[kind].Elem().Size())
	values := reflect.MakeSlice(elementTypes[kind], count, count)
	_, _ = binary.Decode(data, e.order, values.Interface()) // the data is long enough
	return numbers{values}
}

// variable returns the elements inside the next.
func (e *elements) variable() *elements {
	kind, body := e.next()
	expect(kind == matrixElement, "an element should be a variable")
	return &elements{e.order, body}
}

// mayLackEnd reads a stream that some writers never close. The element inside shows whether it is whole.
type mayLackEnd struct{ io.Reader }

func (r mayLackEnd) Read(to []byte) (int, error) {
	n, err := r.Reader.Read(to)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return n, err
}

func (r *reader) readMAT(data []byte) {
	file := &elements{binary.LittleEndian, data[matHeaderSize:]}
	if data[126] == 'M' {
		file.order = binary.BigEndian
	}
	for len(file.rest) > 0 {
		source := file
		if file.order.Uint32(file.rest) == compressedElement {
			_, body := file.next()
			open := func() (io.Reader, error) { return mayLackEnd{must(zlib.NewReader(bytes.NewReader(body)))}, nil }
			source = &elements{file.order, r.unpack(open)}
		}
		r.addVariable("", source.variable(), 0)
	}
}

// addVariable reads one variable, or a field or cell of one that has the given path.
func (r *reader) addVariable(path string, e *elements, depth int) {
	expect(depth <= maxNesting && len(path) <= 4096 && len(r.parts) < maxVariables, "it has too many variables, or they are nested too deep")
	if len(e.rest) == 0 {
		return // an empty cell
	}
	flags := int(e.numbers().at(0))
	class := flags & 0xff
	var dimensions []int
	if class <= lastNumericClass {
		sizes := e.numbers()
		dimensions = lists.Map(lists.Indices(min(sizes.Len(), 64)), func(i int) int { return sizes.index(i, math.MaxInt32) })
	}
	_, name := e.next()
	p := &Part{Name: cmp.Or(path, printable(name)), byColumn: true}
	switch {
	case p.Name == "" || class == charClass: // MATLAB's own data about objects has no name
		return
	case class <= objectClass:
		r.addMembers(p.Name, class, e, depth)
		return
	case class > lastNumericClass:
		p.Unread = "it is an object, such as a graph or a table: save adjacency(G) or table2array(T)"
	case !p.shape(dimensions) || flags&complexFlag != 0:
		p.Unread, p.UnreadShape = "it is complex, or has more than two dimensions: save two real ones", dimensions
	case class == sparseClass:
		indices, starts := e.numbers(), e.numbers()
		kind, data := e.next()
		values := e.decode(kind, data)
		if flags&logicalFlag != 0 && values.Len() < indices.Len() { // MATLAB tags these bytes as doubles
			values = numbers{reflect.ValueOf(data)}
		}
		p.enterCompressed(starts, indices, values, true)
	default:
		p.values = e.numbers()
		expect(p.values.Len() == p.Rows*p.Columns, "an array does not fit its shape")
	}
	r.parts = append(r.parts, p)
}

// addMembers reads the cells of a cell array, or the fields of each struct.
func (r *reader) addMembers(path string, class int, e *elements, depth int) {
	var fields []string
	if class == objectClass {
		e.next() // the name of its class
	}
	if class != cellClass {
		length := e.numbers().index(0, 4096)
		_, names := e.next()
		fields = lists.Map(slices.Collect(slices.Chunk(names, max(length, 1))), printable)
	}
	for i := 0; len(e.rest) > 0; i++ {
		name := fmt.Sprintf("%s{%d}", path, i+1)
		if i < len(fields) {
			name = path + "." + fields[i]
		} else if len(fields) > 0 {
			name = fmt.Sprintf("%s(%d).%s", path, i/len(fields)+1, fields[i%len(fields)])
		}
		r.addVariable(name, e.variable(), depth+1)
	}
}

func printable(name []byte) string {
	name, _, _ = bytes.Cut(name, []byte{0})
	return strings.Map(func(r rune) rune { return max(r, ' ') }, strings.ToValidUTF8(string(name), "?"))
}
