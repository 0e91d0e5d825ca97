// Package pty has the code that packages host and spawn share: deadlines and window size
// for a pty's master, and Linux's codes for line speeds.
package pty
