package scenario

// Version names this build of sdnsim: its tag, or else the release and the commit.
// A build from edited or unknown source also has a digest of the program.
func Version() string { return buildVersion() }
