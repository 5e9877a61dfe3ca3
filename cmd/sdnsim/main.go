// Command sdnsim simulates sensor networks that filter their data with no
// central computer.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/sdnsim/sdnsim/scenario"
)

// Exit codes.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // so that a second interrupt kills at once
	os.Exit(execute(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

// app is what the commands share.
type app struct {
	stdout, stderr io.Writer
	verbose        bool
	started        bool // false until the command line has been accepted
}

// usageError is bad input that the command itself has found.
type usageError struct{ error }

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr}
	root := &cobra.Command{
		Use:           "sdnsim",
		Short:         "Simulate sensor networks that filter and denoise their data with no central computer",
		Example:       "  sdnsim init\n  sdnsim run quickstart.yaml --out results",
		SilenceErrors: true, SilenceUsage: true,
	}
	// The version may need a digest of the program, so it is made only if asked for.
	root.Version = "on request"
	cobra.AddTemplateFunc("version", scenario.Version)
	root.SetVersionTemplate("sdnsim version {{version}}\n")
	root.PersistentFlags().BoolVarP(&a.verbose, "verbose", "v", false, "log details to standard error")
	root.AddCommand(a.runCommand(), a.validateCommand(), a.inspectCommand(), a.traceCommand(), a.reportCommand(),
		a.initCommand(), a.schemaCommand(), a.workerCommand(), a.certsCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteContextC(ctx)
	_, misused := errors.AsType[usageError](err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		a.say("interrupted")
		return exitInterrupted
	case !a.started:
		a.say("%v\nSee \"%s --help\".", err, command.CommandPath())
		return exitBadInput
	}
	if a.say("%v", err); misused || scenario.IsBadInput(err) {
		return exitBadInput
	}
	return exitFailure
}

// action wraps the body of a command, so that its errors can be told from cobra's.
func (a *app) action(body func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		a.started = true
		return body(command.Context(), args)
	}
}

// say prints a line on standard error.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintf(a.stderr, "sdnsim: "+format+"\n", args...) // there is nowhere else to complain
}

// logger logs from the given level up, or everything with --verbose.
func (a *app) logger(level zapcore.Level) *zap.Logger {
	if a.verbose {
		level = zap.DebugLevel
	}
	encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
	return zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(a.stderr)), level))
}
