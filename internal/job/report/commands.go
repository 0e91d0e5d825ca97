package report

import "sync"

// CommandOutput is what one command printed.
type CommandOutput struct {
	Command string `json:"command"`
	Output  string `json:"output"`
}

// CommandOutputs gathers outputs while devices run, so that a device which fails later
// still has them. It puts them in each Result, and so must come before other Reporters.
type CommandOutputs struct {
	mu       sync.Mutex
	byDevice map[string][]CommandOutput
}

// Add keeps an output until the device is reported. It is safe for concurrent use.
func (c *CommandOutputs) Add(device string, output CommandOutput) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byDevice == nil {
		c.byDevice = map[string][]CommandOutput{}
	}
	c.byDevice[device] = append(c.byDevice[device], output)
}

// Report moves the device's outputs to r.
func (c *CommandOutputs) Report(r *Result) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	r.Commands = c.byDevice[r.Name]
	delete(c.byDevice, r.Name)
	return nil
}

// Finish has nothing to add.
func (*CommandOutputs) Finish(*Summary) error { return nil }
