package container

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/text"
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

var errDamagedMAT = errors.New("the MATLAB file is damaged or cut short")

func isMAT(data []byte) bool {
	return len(data) >= matHeaderSize && (string(data[124:128]) == "\x00\x01IM" || string(data[124:128]) == "\x01\x00MI")
}

type matReader struct {
	Contents
	order       binary.ByteOrder
	limit, room int64
	variables   int
}

// elements is a row of elements that is being read. After damage it is empty, and bad.
type elements struct {
	order binary.ByteOrder
	rest  []byte
	bad   bool
}

func (e *elements) next() (kind uint32, data []byte) {
	if len(e.rest) < 8 {
		e.rest, e.bad = nil, true
		return 0, nil
	}
	kind = e.order.Uint32(e.rest)
	start, size := uint64(8), uint64(e.order.Uint32(e.rest[4:]))
	if small := kind >> 16; small != 0 { // up to four bytes can share the tag's eight
		kind, start, size = kind&0xffff, 4, uint64(small)
	}
	end := start + size
	if end > uint64(len(e.rest)) {
		e.rest, e.bad = nil, true
		return 0, nil
	}
	data = e.rest[start:end]
	if kind != compressedElement {
		end = min((end+7)&^7, uint64(len(e.rest)))
	}
	e.rest = e.rest[end:]
	return kind, data
}

func (e *elements) numbers() numbers { return e.decode(e.next()) }

func (e *elements) decode(kind uint32, data []byte) numbers {
	sliceType, numeric := elementTypes[kind]
	if !numeric {
		e.bad = true
		return numbers{}
	}
	count := len(data) / int(sliceType.Elem().Size())
	values := reflect.MakeSlice(sliceType, count, count)
	_, _ = binary.Decode(data, e.order, values.Interface()) // the data is long enough
	return numbers{values}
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

func readMAT(data []byte, limit int64) (*Contents, error) {
	m := &matReader{order: binary.LittleEndian, limit: limit, room: limit}
	if data[126] == 'M' {
		m.order = binary.BigEndian
	}
	for file := (elements{order: m.order, rest: data[matHeaderSize:]}); len(file.rest) > 0; {
		kind, body := file.next()
		if kind == compressedElement {
			unpacked, err := text.Unpack("compressed", m.room, func() (io.Reader, error) {
				stream, err := zlib.NewReader(bytes.NewReader(body))
				return mayLackEnd{stream}, err
			})
			if errors.Is(err, text.ErrTooLarge) {
				return nil, tooLarge(limit)
			} else if err != nil {
				return nil, err
			}
			m.room -= int64(len(unpacked))
			kind, body = (&elements{order: m.order, rest: unpacked}).next()
		}
		if kind != matrixElement {
			return nil, errDamagedMAT
		}
		if err := m.variable("", body, 0); err != nil {
			return nil, err
		}
	}
	return &m.Contents, nil
}

// variable reads one variable, or a field or cell of one that has the given path.
func (m *matReader) variable(path string, body []byte, depth int) error {
	if len(body) == 0 {
		return nil // an empty cell
	}
	e := &elements{order: m.order, rest: body}
	flags := e.numbers()
	if e.bad || flags.len() == 0 {
		return errDamagedMAT
	}
	bits := int(flags.at(0))
	class := bits & 0xff
	if class > lastNumericClass {
		_, name := e.next()
		m.Unread = append(m.Unread, Unread{
			Reason: fmt.Sprintf("%s%.64s is an object, such as a graph or a table: save adjacency(G) or table2array(T)", path, printable(name)),
		})
		return nil
	}
	sizes := e.numbers()
	_, name := e.next()
	a := &Array{Name: path, byColumn: true}
	if depth == 0 {
		a.Name = printable(name)
	}
	var dimensions []int
	for i := range min(sizes.len(), 64) {
		dimensions = append(dimensions, sizes.index(i, math.MaxInt32))
	}
	flat := a.shape(dimensions)
	switch {
	case e.bad:
		return errDamagedMAT
	case a.Name == "" || class == charClass: // MATLAB's own data about objects has no name
	case class <= objectClass:
		return m.members(a.Name, class, e, depth)
	case !flat || bits&complexFlag != 0:
		reason := a.Name + " is complex, or has more than two dimensions: save two real ones"
		m.Unread = append(m.Unread, Unread{Name: a.Name, Shape: dimensions, Reason: reason})
	default:
		return m.array(a, class == sparseClass, bits&logicalFlag != 0, e)
	}
	return nil
}

func (m *matReader) array(a *Array, sparse, logical bool, e *elements) error {
	if sparse {
		indices, starts := e.numbers(), e.numbers()
		kind, data := e.next()
		values := e.decode(kind, data)
		if logical && values.len() < indices.len() { // MATLAB tags these bytes as doubles
			values = numbers{reflect.ValueOf(data)}
		}
		e.bad = e.bad || !a.compress(starts, indices, values, true)
	} else {
		a.values = e.numbers()
		e.bad = e.bad || a.values.len() != a.Rows*a.Columns
	}
	if e.bad {
		return errDamagedMAT
	}
	if m.variables++; m.variables > maxVariables {
		return fmt.Errorf("the file holds more than %d arrays", maxVariables)
	}
	m.Arrays = append(m.Arrays, a)
	return nil
}

// members reads the cells of a cell array, or the fields of each struct.
func (m *matReader) members(path string, class int, e *elements, depth int) error {
	if depth == maxNesting || len(path) > 4096 {
		return fmt.Errorf("the variables are nested more than %d deep", maxNesting)
	}
	var fields []string
	if class == objectClass {
		e.next() // the name of its class
	}
	if class != cellClass {
		length := e.numbers().index(0, 4096)
		_, names := e.next()
		for ; length > 0 && len(names) >= length; names = names[length:] {
			fields = append(fields, printable(names[:length]))
		}
	}
	for i := 0; len(e.rest) > 0 && !e.bad; i++ {
		name := fmt.Sprintf("%s{%d}", path, i+1)
		if len(fields) > 0 && i < len(fields) {
			name = path + "." + fields[i]
		} else if len(fields) > 0 {
			name = fmt.Sprintf("%s(%d).%s", path, i/len(fields)+1, fields[i%len(fields)])
		}
		kind, body := e.next()
		if kind != matrixElement {
			return errDamagedMAT
		}
		if err := m.variable(name, body, depth+1); err != nil {
			return err
		}
	}
	if e.bad {
		return errDamagedMAT
	}
	return nil
}

func printable(name []byte) string {
	name, _, _ = bytes.Cut(name, []byte{0})
	return strings.Map(func(r rune) rune { return max(r, ' ') }, strings.ToValidUTF8(string(name), "?"))
}
