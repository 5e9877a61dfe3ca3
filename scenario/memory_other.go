//go:build !linux

package scenario

// addressRoom returns 0 for no limit. Other systems do not hold a process to one.
func addressRoom() (uint64, error) { return 0, nil }
