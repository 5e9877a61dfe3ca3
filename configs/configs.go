// Package configs holds the example scenarios that "sdnsim init" writes.
package configs

import "embed"

// Files holds the scenarios, and the data files that they need.
//
//go:embed *.yaml *.csv paper/*.yaml
var Files embed.FS
