package console

import (
	"testing"

	"golang.org/x/sys/windows"
)

func TestKeyEventsBecomeText(t *testing.T) {
	press := func(char uint16) inputRecord { return inputRecord{kind: windows.KEY_EVENT, down: 1, unicode: char} }
	var keys consoleKeys
	for _, record := range []inputRecord{
		press('Z' & 0x1f), press('é'), press(0xd83d), press(0xde00),
		{kind: windows.KEY_EVENT, down: 1, unicode: 'a', repeats: 2},
		{kind: windows.KEY_EVENT, unicode: 'a'},
		{kind: windows.KEY_EVENT, down: 1, virtualKey: windows.VK_SHIFT},
		{kind: windows.FOCUS_EVENT, down: 1, unicode: 'x'},
		{kind: windows.KEY_EVENT, virtualKey: windows.VK_MENU, unicode: '£'},
		{kind: windows.KEY_EVENT, down: 1, virtualKey: '2', modifiers: windows.LEFT_CTRL_PRESSED},
		{kind: windows.KEY_EVENT, down: 1, virtualKey: '2', modifiers: windows.LEFT_CTRL_PRESSED | windows.RIGHT_ALT_PRESSED},
	} {
		keys.add(record)
	}
	if got, want := string(keys.typed), "\x1aé😀aa£\x00"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
