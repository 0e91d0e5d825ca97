package driver

import (
	"context"
	"time"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
)

// Platform holds the facts about one family of devices. The driver never
// changes it, so many devices may share one. Patterns see one rendered line.
type Platform struct {
	Name string

	dialog.Facts               // of its command line
	Syntax       config.Syntax // of its configuration

	// Notices match a line of a multi-line message, such as a broadcast.
	Notices pattern.Set

	// Setup turns paging off and the like, for this session only. Prepare follows it.
	Setup   []string
	Prepare Hook

	// Transfer says how files travel: ShellTransfer, UBootTransfer, or empty if they cannot.
	Transfer string

	Shell     Shell
	Login     Login
	Enable    Enable
	Config    Config
	Configure Configure
	Rollout   RolloutFacts
	Save      Save
	Reboot    Reboot
	Logout    Logout
	Detect    Detect

	usualEnter string // Configure.Enter, where a Variant has taken its place
}

// An Answer is the reply to a question.
type Answer = dialog.Answer

// A Hook is a function in a platform's file. Only an Interpreter can call it.
type Hook interface {
	// Name returns the field that holds it, such as "config.check".
	Name() string
}

// An Interpreter calls hooks when the driver says so.
type Interpreter interface {
	// Prepare calls a hook with the device, which the hook may use.
	Prepare(ctx context.Context, hook Hook, d *Device) error
	// Check calls a hook that says whether a configuration is whole, and if not why.
	Check(ctx context.Context, hook Hook, text string) (whole bool, reason string, err error)
}

// Login adds to what the driver knows about logging in.
type Login struct {
	Answers       []LoginAnswer // other things asked before the first prompt
	Countdowns    []Answer      // stop a boot; detection never gives them
	Suffix        string        // is added to the user name
	EmptyPassword bool          // accounts may have none
}

// Enable says how to gain privilege.
type Enable struct {
	Command   string
	Otherwise string   // is used if Command is refused before it asks for the secret
	Answers   []Answer // other things that it asks
	// Unprivileged matches a prompt that needs Command. Without it, Command is
	// used whenever there is an enable secret.
	Unprivileged *pattern.Pattern
}

// Config says how to read the configuration.
type Config struct {
	Command   string
	Otherwise string // is used if Command is refused, or shows no settings
	MaxWidth  int    // the widest terminal that the device allows, if it folds lines
	Check     Hook
	// Enter and Leave lead to where Command works, and back, if that is not the usual prompt.
	Enter, Leave string
	Parts        []Part
	Warnings     []Warning
}

// A Mode is a state of the command line, with a prompt and commands that lead in and out.
type Mode struct {
	Prompt       *pattern.Pattern
	Enter, Leave string // empty where there is no such command
}

// Configure says how to change the configuration.
type Configure struct {
	Mode
	Unsupported bool   // how to change it is not known
	Show        string // shows the configuration from inside that mode

	Commit       string           // empty where each line applies at once
	CommitWhen   *pattern.Pattern // if set, only a prompt that matches needs Commit
	Committed    *pattern.Pattern // a line that a good commit prints
	Abort        []string         // discards what is not committed
	AbortAnswers []Answer
	Pending      string      // shows what is not committed
	Shared       bool        // others' edits may be among that
	Modified     pattern.Set // a line on entering the mode which says that they are

	Acknowledgements pattern.Set // lines that say no more than that all is well
	// Invitations match a line in which the device asks for text, up to the group "delimiter".
	Invitations pattern.Set
	// Verify, if set, follows each line, which failed unless Verified matches its output.
	Verify   string
	Verified *pattern.Pattern
}

// Save says how to make the configuration outlast a restart.
type Save struct {
	Command     string
	Automatic   bool // there is nothing to do
	InConfigure bool // Command works only in configuration mode, as on VyOS
	Answers     []Answer
	Done        *pattern.Pattern // a line that a good save prints
	Timeout     time.Duration    // the least silence to allow

	Show   string      // shows the saved configuration
	Ignore pattern.Set // what differs between that and the running one anyway, as for pattern.Set.Replace
}

// Reboot says how to restart the device. Its questions are matched against all that
// was said since the last reply, as one line, since the last line may be only "Continue?".
type Reboot struct {
	Command   string
	Otherwise string // is used if Command is refused
	// Unsaved answers questions about unsaved changes, with the reply that goes on
	// without saving. A question that speaks of saving gets no other answer.
	Unsaved []Answer
	Answers []Answer    // confirm the reboot
	Errors  pattern.Set // lines that refuse it, besides the platform's usual ones
	Started pattern.Set // lines that only a device that is starting prints
}

// Logout says how to leave.
type Logout struct {
	Commands []string
	Answers  []Answer
}

// Detect says how to recognise the platform, once its Prompt has matched.
type Detect struct {
	Command  string           // changes nothing on any device
	Answer   *pattern.Pattern // a line of its output
	Greeting *pattern.Pattern // a line printed before the first prompt, or that prompt
}

// CanConfigure reports whether the platform knows how to change a device. One
// that can show a configuration and has no mode for it takes changes at any prompt.
func (p *Platform) CanConfigure() bool {
	return !p.Configure.Unsupported && (p.Configure.Enter != "" || p.Config.Command != "")
}
