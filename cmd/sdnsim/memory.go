package main

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/sdnsim/sdnsim/scenario"
)

// byteSize is a flag such as 12GiB.
type byteSize int64

func (b *byteSize) Set(value string) error {
	bytes, err := humanize.ParseBytes(value)
	if err != nil || bytes < 1<<10 || bytes >= 1<<62 {
		return errors.New("expected a size such as 512MiB or 12GiB")
	}
	*b = byteSize(bytes)
	return nil
}

func (b *byteSize) String() string { return strconv.FormatInt(int64(*b), 10) }
func (b *byteSize) Type() string   { return "size" }

func (b *byteSize) orMachine() int64 { return cmp.Or(int64(*b), scenario.MachineMemory()) }

func (b *byteSize) addTo(command *cobra.Command) {
	command.Flags().Var(b, "max-memory", "refuse a run that needs more than this, such as 12GiB (default: all the machine has)")
}
