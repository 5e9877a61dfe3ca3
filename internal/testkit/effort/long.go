//go:build long

package effort

// IsLong is true with the tag long.
const IsLong = true
