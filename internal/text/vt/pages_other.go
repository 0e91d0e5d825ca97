//go:build !linux

package vt

func preferHugePages([]byte) {}

func releasePages([]byte) {}
