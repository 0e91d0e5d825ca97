//go:build !linux

package terminal

func preferHugePages([]byte) {}
