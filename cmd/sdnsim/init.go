package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sdnsim/sdnsim/configs"
	"github.com/sdnsim/sdnsim/scenario"
)

// examples returns the paths of the built-in scenarios, and their names.
func examples() (paths, names []string) {
	for _, pattern := range []string{"*.yaml", "*/*.yaml"} {
		found, _ := fs.Glob(configs.Files, pattern) // the patterns are well formed
		paths = append(paths, found...)
	}
	for _, p := range paths {
		names = append(names, strings.TrimSuffix(path.Base(p), ".yaml"))
	}
	return paths, names
}

func (a *app) initCommand() *cobra.Command {
	paths, names := examples()
	return &cobra.Command{
		Use: "init [EXAMPLE]", Short: "Write a commented example scenario to the current folder",
		Long: "Write EXAMPLE.yaml, and any data it needs, to the current folder. The default is quickstart.\n\n" +
			"The examples are " + strings.Join(names, ", ") + ".",
		Args: cobra.MaximumNArgs(1), ValidArgs: names,
		RunE: a.action(func(_ context.Context, args []string) error {
			name := append(args, "quickstart")[0]
			i := slices.Index(names, strings.TrimSuffix(path.Base(name), ".yaml"))
			if i < 0 {
				return usageError{fmt.Errorf("there is no example %q; the examples are %s", name, strings.Join(names, ", "))}
			}
			if err := a.writeExample(paths[i]); err != nil {
				return err
			}
			a.say("next: sdnsim run %s --out results", path.Base(paths[i]))
			return nil
		}),
	}
}

// writeExample writes a scenario and the data files that share its name.
func (a *app) writeExample(scenarioPath string) error {
	files, err := fs.Glob(configs.Files, strings.TrimSuffix(scenarioPath, "yaml")+"*")
	if err != nil {
		return err
	}
	for _, file := range files {
		if _, err := os.Lstat(path.Base(file)); err == nil {
			return usageError{fmt.Errorf("%s exists already; move it, or work in another folder", path.Base(file))}
		}
	}
	for _, file := range files {
		content, err := configs.Files.ReadFile(file)
		if err != nil {
			return err
		}
		if err := os.WriteFile(path.Base(file), content, 0o666); err != nil {
			return errors.Join(err, os.RemoveAll(path.Base(file)))
		}
		a.say("wrote %s", path.Base(file))
	}
	return nil
}

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of scenario files, for editors", Args: cobra.NoArgs,
		RunE: a.action(func(context.Context, []string) error {
			schema, err := scenario.Schema()
			if err == nil {
				_, err = a.stdout.Write(schema)
			}
			return err
		}),
	}
}
