package report

// Quiet passes on only changes and failures, and the summary only after one of those.
type Quiet struct{ Reporter }

// Report implements Reporter.
func (q Quiet) Report(r *Result) error {
	if r.Status != Changed && r.Status != Failed {
		return nil
	}
	return q.Reporter.Report(r)
}

// Finish implements Reporter.
func (q Quiet) Finish(s *Summary) error {
	if s.Changed+s.Failed == 0 {
		return nil
	}
	return q.Reporter.Finish(s)
}
