//go:build !windows

package fault

// Portable returns err. Only Windows has numbers of its own for the errors of a connection.
func Portable(err error) error { return err }
