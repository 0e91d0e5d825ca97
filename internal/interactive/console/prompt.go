package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/term"
)

// maxLine is the most bytes in a line that is typed, at the prompt or in a session.
const maxLine = 4096

// Errors of ReadLine.
var (
	ErrInterrupted = errors.New("interrupted")
	ErrLineTooLong = fmt.Errorf("the line is longer than %d bytes", maxLine)
)

// ReadLine shows a prompt and returns the line that is typed, or io.EOF. On a
// terminal the line can be edited, and earlier ones recalled.
func (c *Console) ReadLine(ctx context.Context, prompt string) (string, error) {
	if c.prompt == nil {
		c.prompt = c.newPrompt()
	}
	line, err := c.readLine(ctx, c.prompt, prompt, true)
	if errors.Is(err, ErrInterrupted) { // The editor cannot be told to forget its line.
		history := c.prompt.History
		c.prompt = c.newPrompt()
		c.prompt.History = history
	}
	return line, err
}

func (c *Console) newPrompt() *term.Terminal { return term.NewTerminal(&c.promptIO, "") }

func (c *Console) readLine(ctx context.Context, editor *term.Terminal, prompt string, echo bool) (string, error) {
	if !c.IsTerminal() {
		if err := c.write(c.stdout, []byte(prompt)); err != nil {
			return "", err
		}
		return c.readPipedLine(ctx)
	}
	if err := c.Raw(); err != nil {
		return "", err
	}
	c.promptIO = promptIO{c, ctx}
	if cols, rows := c.Size(); cols > 0 {
		_ = editor.SetSize(cols, rows) // The next write fails too.
	}
	if !echo {
		return editor.ReadPassword(prompt)
	}
	editor.SetPrompt(prompt)
	line, err := editor.ReadLine()
	if errors.Is(err, term.ErrPasteIndicator) {
		err = nil
	}
	return line, err
}

func (c *Console) readPipedLine(ctx context.Context) (string, error) {
	var line []byte
	for {
		key, err := c.keyboard.next(ctx)
		switch {
		case err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)):
			return "", err
		case err == nil && key != '\n':
			line = append(line[:min(len(line), maxLine)], key)
		case len(line) > maxLine:
			return "", ErrLineTooLong
		default:
			return strings.TrimSuffix(string(line), "\r"), nil
		}
	}
}

// promptIO feeds the line editor a key at a time, so that it takes nothing
// that was typed ahead for the peer.
type promptIO struct {
	console *Console
	ctx     context.Context
}

func (p *promptIO) Read(into []byte) (int, error) {
	const interrupt, suspend = 'C' & 0x1f, 'Z' & 0x1f
	c := p.console
	if len(into) == 0 { // An unfinished escape sequence has filled the editor's buffer.
		return 0, ErrInterrupted
	}
	key, err := c.keyboard.next(p.ctx)
	switch {
	case err != nil:
		return 0, err
	case key == suspend:
		_, _ = p.Write([]byte("^Z\r\n"))
		_ = c.Suspend() // Without job control the key only discards the line.
		return 0, ErrInterrupted
	case key == interrupt:
		_, _ = p.Write([]byte("^C\r\n"))
		return 0, ErrInterrupted
	case key == '\r' && len(c.keyboard.unread) > 0 && c.keyboard.unread[0] == '\n':
		c.keyboard.consume(1)
	}
	into[0] = key
	return 1, nil
}

func (p *promptIO) Write(text []byte) (int, error) {
	return len(text), p.console.write(p.console.echo, text)
}
