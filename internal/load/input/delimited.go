package input

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sdnsim/sdnsim/internal/base/lists"
)

// separatorOrder has them by precedence, and separatorNames their names in a scenario.
const separatorOrder = "\t;|, "

var separatorNames = map[rune]string{'\t': "tab", ';': "semicolon", '|': "bar", ',': "comma", ' ': "space"}

var (
	quoted       = regexp.MustCompile(`"[^"]*"`)
	padding      = regexp.MustCompile(` *([,;|\t]) *`)
	separatorTip = regexp.MustCompile(`(?i)^\s*"?sep=([\t;|, ])"?[,;]*\n`) // Excel's own first line
	errorCell    = regexp.MustCompile(`^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?)`)
	// bracketed matches the start of JSON, XML and files of settings.
	bracketed = regexp.MustCompile(`^\s*(\{|<\?|\[[^\d'"]).*`)
	// spaceAfterQuote is padding that encoding/csv would take for text.
	spaceAfterQuote = regexp.MustCompile(`" +([,;|\t]|$)`)
)

// cutComment reports whether a line is a comment, and returns it without its marks.
func cutComment(line string) (string, bool) {
	start := strings.TrimLeft(line, " \t")
	if start == "" || start[0] != '#' && start[0] != '%' || errorCell.MatchString(start) {
		return line, false
	}
	return strings.TrimLeft(start, "#%"), true
}

func (f *File) textGrid(isHeader func([]string) bool) (*Grid, error) {
	g, source := &Grid{File: f, comments: map[int]string{}}, f.Text
	if top := bracketed.FindString(source[:min(len(source), maxLine)]); top != "" {
		line := 1 + strings.Count(top, "\n")
		return nil, Ask(f.At(line), nil, "this is no table; "+readable,
			f.Answer("skip", strconv.Itoa(line), "a table follows this line").If(strings.ContainsAny(top, "}]")))
	}
	if tip := separatorTip.FindStringSubmatch(source); tip != nil {
		g.Delimiter, source = rune(tip[1][0]), strings.Repeat("\n", strings.Count(tip[0], "\n"))+source[len(tip[0]):]
	}
	var sample []string
	for line := range strings.Lines(source) {
		if _, isComment := cutComment(line); !isComment && strings.Trim(line, separatorOrder+"\n") != "" {
			if sample = append(sample, strings.TrimSuffix(line, "\n")); len(sample) == headRows {
				break
			}
		}
	}
	if sample == nil {
		return nil, f.Errorf(0, "the file has no rows")
	}
	if g.Delimiter == 0 {
		g.findSeparator(sample, isHeader)
	}
	cleaned, doubtful := g.clean(source, split(sample[len(sample)/2], g.Delimiter))
	f.Text = cleaned // which frees the text as it was
	g.Rows = func(yield func(Row, error) bool) { g.parse(cleaned, yield) }
	if err := g.readHead(); err != nil || doubtful == nil {
		return g, err
	}
	return nil, Ask(f.At(doubtful.Line), g.FirstRows(*doubtful), "this comment is shaped like a row of data",
		f.Answer("comments", "skip", "such lines are left out"), f.Answer("comments", "data", "they are rows like any other"))
}

// findSeparator takes the one that is given, or that makes a header of a line, or else the first that most lines have.
func (g *Grid) findSeparator(sample []string, isHeader func([]string) bool) {
	bare := lists.Map(sample, func(line string) string {
		return padding.ReplaceAllString(strings.Trim(quoted.ReplaceAllString(line, "q"), " "), "$1")
	})
	commaIsDecimal := g.Decimal == "comma" && !slices.ContainsFunc(sample, quoted.MatchString)
	common := lists.Keep([]rune(separatorOrder), func(separator rune) bool {
		// A semicolon that only ends the line is a mark of MATLAB's.
		having := lists.Count(bare, func(line string) bool { return strings.ContainsRune(strings.TrimSuffix(line, ";"), separator) })
		return 2*having >= len(bare) && (separator != ',' || !commaIsDecimal)
	})
	given, _ := lists.Find([]rune(separatorOrder), func(separator rune) bool { return separatorNames[separator] == g.Separator })
	if given != 0 && (!g.Second || given == ' ' && len(common) < 2 || slices.Contains(common, given)) {
		g.Delimiter = given
		return
	}
	headed, found := lists.Find(common, func(separator rune) bool {
		return slices.ContainsFunc(sample[:min(len(sample), maxPreamble)], func(line string) bool {
			cells := split(line, separator)
			return len(cells) > 1 && isHeader(cells) && (separator != ' ' || !strings.ContainsAny(line, ",|"))
		})
	})
	if g.Delimiter = append(common, ' ')[0]; found {
		g.Delimiter = headed
	} else {
		g.rivals = lists.Without(common, g.Delimiter)
	}
}

// clean makes the text fit for encoding/csv, line by line. It also returns the first comment that is shaped like
// a model row, unless a key says what those are.
func (g *Grid) clean(source string, model []string) (_ string, doubtful *Row) {
	var cleaned strings.Builder
	cleaned.Grow(len(source) + 1)
	number := 0
	for line := range strings.Lines(source) {
		number, line = number+1, strings.TrimSuffix(line, "\n")
		if remark, isComment := cutComment(line); isComment {
			cells := split(remark, g.Delimiter)
			// Words are a remark, unless the first is a label such as #a.
			hasValues := slices.ContainsFunc(cells, isValue)
			isData := shapedAlike(cells, model) && (hasValues || !strings.HasPrefix(remark, " ") && g.Count > 0)
			switch {
			case isData && g.Comments == "data" && isValue(cells[0]):
				line = remark
			case isData && g.Comments == "data":
			case isData && g.Comments == "" && doubtful == nil:
				doubtful = &Row{Line: number, Cells: split(line, g.Delimiter)}
				fallthrough
			default:
				g.comments[number], line = remark, ""
			}
		}
		if line = cleanLine(line, g.Delimiter); line != "" {
			g.Count++
		}
		cleaned.WriteString(line)
		cleaned.WriteByte('\n')
	}
	return cleaned.String(), doubtful
}

// shapedAlike reports whether two rows are as long, and have their numbers in the same places.
func shapedAlike(a, b []string) bool {
	return slices.EqualFunc(a, b, func(x, y string) bool { return IsMissing(x) || IsMissing(y) || isValue(x) == isValue(y) })
}

func cleanLine(line string, separator rune) string {
	hasQuotes := strings.Contains(line, `"`)
	if separator == ' ' {
		line = strings.ReplaceAll(line, "\t", " ")
		if remark := strings.Index(line, " # "); remark >= 0 && !hasQuotes {
			line = line[:remark]
		}
		return strings.Trim(strings.TrimRight(line, "; \u00a0"), " ")
	}
	if unmarked, marked := strings.CutSuffix(strings.TrimRight(line, " "), ";"); marked && separator == '\t' {
		line = unmarked
	}
	if hasQuotes && strings.Contains(line, `" `) {
		line = spaceAfterQuote.ReplaceAllString(line, `"$1`)
	}
	return line
}

func newReader(source string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(source))
	reader.Comma, reader.TrimLeadingSpace, reader.FieldsPerRecord = separator, separator != '\t', -1
	reader.LazyQuotes, reader.ReuseRecord = true, true // as for 12" pipe
	return reader
}

// split cuts one line into cells.
func split(line string, separator rune) []string {
	cells, _ := newReader(cleanLine(line, separator), separator).Read() // an empty line has none
	return lists.Map(cells, strings.TrimSpace)
}

func (g *Grid) parse(source string, yield func(Row, error) bool) {
	reader := newReader(source, g.Delimiter)
	for {
		start := reader.InputOffset()
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return
		}
		line, _ := reader.FieldPos(0)
		raw := strings.TrimLeft(source[start:reader.InputOffset()], "\n")
		// A lazy quote that never closes would swallow the lines after it.
		if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			strict := newReader(raw, g.Delimiter)
			strict.LazyQuotes = false
			_, err = strict.Read()
		}
		if err != nil {
			yield(Row{}, g.Errorf(line, "the quotes on this line do not pair up"))
			return
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if !yield(Row{line, cells, raw[0] == '"'}, nil) {
			return
		}
	}
}

// doubtSeparator asks about a table without a header, if another separator is inside the cells of most lines.
func (g *Grid) doubtSeparator() error {
	model := g.Head[len(g.Head)/2]
	for _, rival := range g.rivals {
		cell, found := lists.Find(model.Cells, func(cell string) bool { return strings.ContainsRune(cell, rival) && !isValue(cell) })
		if !found {
			continue
		}
		return g.Ask(model.Line, "there is no header to show what separates the cells, and some hold a "+separatorNames[rival],
			g.Answer("separator", separatorNames[rival], "that parts the cells"),
			g.Answer("separator", separatorNames[g.Delimiter], "the cells are as shown").If(!lists.Every(strings.Fields(cell), LooksNumeric)))
	}
	return nil
}
