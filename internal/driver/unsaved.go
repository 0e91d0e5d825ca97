package driver

import "context"

// Unsaved reports whether the running configuration differs from the one that the
// device would start with. If running is empty, it is read.
func (d *Device) Unsaved(ctx context.Context, running string) (unsaved bool, err error) {
	save, syntax := &d.platform.Save, &d.platform.Syntax
	switch {
	case save.Automatic:
		return false, nil
	case save.Show == "":
		return false, d.cannot("show the saved configuration")
	case running == "":
		running, err = d.Config(ctx, ConfigOptions{})
	default:
		err = d.modes.readyWithPrivilege(ctx)
	}
	if err != nil {
		return false, err
	}
	running = save.Ignore.ReplaceString(running, "")
	for range defaultReadings { // A difference may be damage, which a second reading will not have.
		saved, err := d.run(ctx, save.Show, RunOptions{})
		if err != nil {
			return false, err
		}
		if syntax.SameSettings(running, save.Ignore.ReplaceString(saved, ""), d.platform.Logs) {
			return false, nil
		}
	}
	return true, nil
}
