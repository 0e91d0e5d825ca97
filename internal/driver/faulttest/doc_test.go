// Package faulttest is the driver's property test. It composes faults that no
// platform has a pattern for over backup, exec and push. A job may fail, but none
// may report a wrong result as good.
//
//	go test ./internal/driver/faulttest -v -sessions 100000    # the counts of each outcome
//	go test ./internal/driver/faulttest -v -mutate             # takes out one rule at a time
//	go test ./internal/driver/faulttest -v -seed 17 -sessions 1 # one session, with its dialogue
package faulttest
