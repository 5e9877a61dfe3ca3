package scenario

import (
	"runtime/debug"
	"testing"
)

func TestOnlyKnownSourceGoesWithoutADigest(t *testing.T) {
	checkout := func(version, modified string) debug.BuildInfo {
		return debug.BuildInfo{
			Main:     debug.Module{Path: module, Version: version},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "0123456789abcdef"}, {Key: "vcs.modified", Value: modified}},
		}
	}
	library := func(m debug.Module) debug.BuildInfo {
		info := checkout("v7.0.0", "false")
		info.Main.Path, info.Deps = "example.org/study", []*debug.Module{&m}
		return info
	}
	for _, c := range []struct {
		want string
		info debug.BuildInfo
	}{
		{"v1.2.3", debug.BuildInfo{Main: debug.Module{Path: module, Version: "v1.2.3", Sum: "h1:x"}}},
		{"v1.2.3", checkout("v1.2.3", "false")},
		{"v1.2.3", library(debug.Module{Path: module, Version: "v1.2.3", Sum: "h1:x"})},
		{release + "+0123456789ab", checkout("v0.0.0-20260101000000-0123456789ab", "false")},
		{release + "+0123456789ab.edited.D", checkout("v1.2.3+dirty", "true")},
		{release + "+build.D", debug.BuildInfo{Main: debug.Module{Path: module, Version: "(devel)"}}},
		{release + "+build.D", library(debug.Module{Path: module, Version: "v1.2.3", Replace: &debug.Module{Path: "../sdnsim"}})},
	} {
		if got := describe(&c.info, func() string { return "D" }); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}
