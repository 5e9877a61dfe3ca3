package text

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// This file says how a file was read, so that a misread is plain at a glance.

// AccountExamples is how many of a file's first edges, positions or readings are shown.
const AccountExamples = 3

// Account is what a reader took a file for.
type Account struct {
	Path string
	// Format is a name such as GraphML, or what a table holds. Part is the sheet or the array, if any.
	Format, Part string
	// Separator is 0 unless the file is a table of text. ' ' stands for any run of spaces.
	Separator rune
	// HeaderLine is 0 if there is no header, or if it is a comment.
	HeaderLine int
	Headings   []string
	// Roles has what each column became, or "" for one that is unused.
	Roles []string
	// Edges has the labels of the first few.
	Edges [][2]string
	// Remark, if not empty, is something to know before trusting the file.
	Remark string
}

// Assign gives a role to some columns. One that the table lacks, such as -1, is passed over.
func (f *Account) Assign(role string, columns ...int) *Account {
	for _, column := range columns {
		if column >= 0 && column < len(f.Roles) {
			f.Roles[column] = role
		}
	}
	return f
}

// Fact is a line about a file.
type Fact struct{ Topic, Text string }

// Describe returns some lines about the file, which end with some facts about its content.
func (f *Account) Describe(facts ...Fact) string {
	var lines strings.Builder
	fmt.Fprintf(&lines, "%s: %s\n", Printable(filepath.Base(f.Path)), f.form())
	if f.Remark != "" {
		facts = append(facts, Fact{"note", f.Remark})
	}
	for i, fact := range append(f.columns(), facts...) {
		if i > 0 && fact.Topic == columnsTopic {
			fact.Topic = ""
		}
		fmt.Fprintf(&lines, "  %-8s %s\n", fact.Topic, fact.Text)
	}
	return lines.String()
}

var separatorNames = map[rune]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", ' ': "spaces"}

func (f *Account) form() string {
	form := f.Format
	if f.Part != "" {
		form += ", in " + f.Part
	}
	if name, separated := separatorNames[f.Separator]; separated {
		form += ", separated by " + name
	}
	switch {
	case len(f.Roles) > 0 && f.Headings == nil:
		form += ", with no header"
	case f.HeaderLine > 0:
		form += fmt.Sprint(", with a header on line ", f.HeaderLine)
	case f.Headings != nil && f.Separator != 0:
		form += ", with a header in a comment"
	}
	return form
}

const columnsTopic = "columns"

// columns has a line for each role, in the order of its first column.
func (f *Account) columns() (facts []Fact) {
	var roles []string
	names := map[string][]string{}
	for i, role := range f.Roles {
		name := fmt.Sprint(i + 1)
		if i < len(f.Headings) && f.Headings[i] != "" {
			name += " " + QuoteShort(f.Headings[i])
		}
		if names[role] == nil {
			roles = append(roles, role)
		}
		names[role] = append(names[role], name)
	}
	for _, role := range roles {
		facts = append(facts, Fact{columnsTopic, cmp.Or(role, "unused") + ": " + some(names[role])})
	}
	return facts
}

// some lists the first few of many names, and the last.
func some(names []string) string {
	if len(names) <= AccountExamples+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, …, %s (%d in all)", strings.Join(names[:AccountExamples-1], ", "), names[len(names)-1], len(names))
}

// QuoteShort shows the user's text, short enough that a few fit in a line.
func QuoteShort(s string) string { return strconv.Quote(Shorten(s, 24)) }
