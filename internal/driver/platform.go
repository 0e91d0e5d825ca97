package driver

import (
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// Platform holds the facts about one family of devices. The driver never
// changes it, so many devices may share one. Patterns see one rendered line.
type Platform struct {
	Name string

	// Prompt matches the whole of any prompt, less the spaces round it. Its
	// group "name" is the part that stays the same in every mode.
	Prompt *pattern.Pattern
	// Status matches the lines that are drawn above a prompt, as part of it.
	Status pattern.Set
	// Pagers match whole lines too. Their replies are single keys.
	Pagers []Answer
	// Errors match the lines of a refusal.
	Errors pattern.Set
	// Logs match from the start of a message that may interrupt anything.
	Logs pattern.Set
	// Notices match a line of such a message whose extent cannot be told.
	Notices pattern.Set

	// Special holds the characters that the line editor acts on, and Quote is
	// the key, if any, after which it takes one as text.
	Special, Quote string

	// Setup turns paging off and the like, for this session only.
	Setup []string

	Login     Login
	Enable    Enable
	Config    Config
	Configure Configure
	Banner    Banner
	Save      Save
	Logout    Logout
	Detect    Detect
}

// An Answer is the reply to a question. A reply of one character is pressed as
// a key, with Enter only if the device waits for it. Any other is a line.
type Answer struct {
	Question *pattern.Pattern
	Reply    string
}

// Login adds to what the driver knows about logging in.
type Login struct {
	Username, Password pattern.Set // unusual prompts for them
	Answers            []Answer    // other things asked before the first prompt
	Suffix             string      // is added to the user name
	EmptyPassword      bool        // accounts may have none
}

// Enable says how to gain privilege.
type Enable struct {
	Command   string
	Otherwise string // is used if Command is refused before it asks for the secret
	// Unprivileged matches a prompt that needs Command. Without it, Command is
	// used whenever there is an enable secret.
	Unprivileged *pattern.Pattern
}

// Config says how to read the configuration, and how to know that it is whole.
type Config struct {
	Command   string
	Otherwise string           // is used if Command is refused
	Preamble  pattern.Set      // lines that Command prints before it
	Starts    *pattern.Pattern // one of its first lines
	Ends      *pattern.Pattern // its last line
	Trailer   pattern.Set      // lines that may follow the last
	Faults    pattern.Set      // lines that say that some of it is missing
	Restless  pattern.Set      // what changes by itself, as for pattern.Set.Replace
	Secrets   pattern.Set      // likewise, what must not be shown
}

// Configure says how to change the configuration.
type Configure struct {
	Enter, Leave string           // empty where there is no such mode
	Prompt       *pattern.Pattern // matches a prompt in that mode
	Commit       string           // empty where each line applies at once
	CommitWhen   *pattern.Pattern // if set, only a prompt that matches needs Commit
	Committed    *pattern.Pattern // a line that a good commit prints
	Abort        []string         // discards what is not committed
	AbortAnswers []Answer

	// Unfinished matches the lines of a command so far, if it goes on in the next.
	// The device asks for that with a prompt that Continuation matches.
	Unfinished, Continuation *pattern.Pattern

	Acknowledgements pattern.Set // lines that say no more than that all is well
	// Verify, if set, follows each line, which failed unless Verified matches its output.
	Verify   string
	Verified *pattern.Pattern
}

// Banner describes the commands whose text runs over several lines.
type Banner struct {
	// Opens matches such a command. The text ends at the next occurrence of the
	// group "delimiter", or else at a line that is Terminator.
	Opens      *pattern.Pattern
	Terminator string
	Ready      *pattern.Pattern // the device's invitation to type the text
}

// Save says how to make the configuration outlast a restart.
type Save struct {
	Command   string
	Automatic bool // there is nothing to do
	Answers   []Answer
	Done      *pattern.Pattern // a line that a good save prints
	Timeout   time.Duration    // the least silence to allow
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
