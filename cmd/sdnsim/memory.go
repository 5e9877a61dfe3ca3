package main

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdnsim/sdnsim/scenario"
)

// byteSize is a flag such as 12GiB. All units are powers of 1024.
type byteSize int64

var sizePattern = regexp.MustCompile(`^(\d+\.?\d*) ?([KMGT])(?:I?B)?$`)

func (b *byteSize) Set(value string) error {
	parts := sizePattern.FindStringSubmatch(strings.ToUpper(value))
	if parts != nil {
		number, _ := strconv.ParseFloat(parts[1], 64) // the pattern has checked it
		if bytes := number * float64(int64(1024)<<(10*strings.Index("KMGT", parts[2]))); bytes >= 1 && bytes < 1<<62 {
			*b = byteSize(bytes)
			return nil
		}
	}
	return errors.New("expected a size such as 512MiB or 12GiB")
}

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }
func (b *byteSize) Type() string   { return "size" }

func (b *byteSize) orMachine() int64 { return cmp.Or(int64(*b), scenario.MachineMemory()) }

func (b *byteSize) addTo(command *cobra.Command) {
	command.Flags().Var(b, "max-memory", "refuse a run that needs more than this, such as 12GiB (default: all the machine has)")
}
