package dialog

import "github.com/teltool/teltool/internal/driver/pattern"

// Facts say how one family of command lines behaves. Patterns see one rendered line.
type Facts struct {
	// Prompt matches the whole of any prompt, less the spaces round it. Its
	// group "name" is the part that stays the same in every mode.
	Prompt *pattern.Pattern
	// Continuation matches the whole of the prompt for the rest of a command.
	Continuation *pattern.Pattern
	// Status matches the lines that are drawn above a prompt, as part of it.
	Status pattern.Set
	// Pagers match whole lines too. Their replies are single keys.
	Pagers []Answer
	// Errors match the lines of a refusal.
	Errors pattern.Set
	// Logs match from the start of a message that may interrupt anything.
	Logs pattern.Set
	// UsernamePrompts and PasswordPrompts add to the usual ones.
	UsernamePrompts, PasswordPrompts pattern.Set

	// Special holds the characters that the line editor acts on, and Quote is
	// the key, if any, after which it takes one as text.
	Special, Quote string
	// Erase is the key that erases what has been typed on a line.
	Erase string
	// Blank is typed in place of an empty line, which makes U-Boot repeat its last command.
	Blank string
	// Repeats says that this is known, so that an answer is never an empty line either.
	Repeats bool
	// Echo spares the dialog from learning how the device echoes.
	Echo Echo
	// Redraws says that the device may draw the prompt and the command again after Enter.
	Redraws bool
}

// An Answer is the reply to a question. A reply of one character is pressed as
// a key, with Enter only if the device waits for it. Any other is a line.
type Answer struct {
	Question *pattern.Pattern
	Reply    string
}

// Echo is how a device shows what is typed. What has been learnt of it is never
// unlearnt: a device that has echoed is not taken for one that does not.
type Echo uint8

// The ways to echo.
const (
	EchoUnknown Echo = iota
	EchoNone
	echoSeen  // it echoes, but it is not yet known when
	EchoLines // only after Enter
	EchoKeys  // each key as it is typed
)
