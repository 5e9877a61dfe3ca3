package main

import (
	"context"
	"path/filepath"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/sdnsim/sdnsim/scenario"
)

const tlsUsage = "take ca.pem, cert.pem and key.pem from this `folder` (default: your own, made on first use)"

func (a *app) workerCommand() *cobra.Command {
	var options scenario.WorkerOptions
	command := &cobra.Command{
		Use: "worker", Short: "Host agents for runs started elsewhere with --workers", Args: cobra.NoArgs,
		RunE: a.action(func(ctx context.Context, _ []string) error {
			tuneHeap(0, scenario.MachineMemory())
			options.Logger, options.Ready = a.logger(zap.InfoLevel), func(address string) { a.say("listening on %s", address) }
			if err := scenario.Serve(ctx, options); err != nil {
				return err
			}
			return context.Cause(ctx)
		}),
	}
	command.Flags().StringVar(&options.Listen, "listen", "127.0.0.1:7400", "the `address` to listen on")
	command.Flags().StringVar(&options.TLSDir, "tls", "", tlsUsage)
	return command
}

func (a *app) certsCommand() *cobra.Command {
	return &cobra.Command{
		Use: "certs DIR NAME...", Short: "Make TLS certificates for a runner and its workers",
		Example: "  sdnsim certs certs runner worker1 worker2", Args: cobra.MinimumNArgs(2),
		RunE: a.action(func(_ context.Context, args []string) error {
			if err := scenario.WriteCertificates(args[0], args[1:]); err != nil {
				return err
			}
			for _, name := range args[1:] {
				a.say("wrote %s; give it to that machine's --tls", filepath.Join(args[0], name))
			}
			return nil
		}),
	}
}
