package faulttest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A device plays IOS, NX-OS or Junos, and keeps a record of what was done to it.
type device struct {
	*line
	model
	width int

	name        string // of the host
	typed       string
	mode        string // empty outside configuration mode
	takingText  bool
	runningTill time.Time // when the prompt after the last exec command is due

	settings  []string // as the configuration shows them
	candidate []string // lines that wait for a commit

	entered         []string // the lines of a change that reached it, in order
	inEffect        []string
	refused         int  // how many had been entered when the first was refused
	unsettled       bool // the driver listed a line as uncertain
	readings        int  // that the driver is asked to have agree
	damagedReadings []string
	damagedAlike    bool // two of them, which is what readings that agree cannot show
	misdeeds        []string
	logs            []string
	shownCommands   []string
}

// A model is what differs between the makes.
type model struct {
	platform, show, head, tail string
	commits                    bool
}

var models = []model{
	{platform: "cisco_ios", show: "show running-config", head: "version 15.2\n", tail: "end\n"},
	{platform: "cisco_nxos", show: "show running-config", head: "!Command: show running-config\nversion 9.3\n", tail: "line vty\n"},
	{platform: "juniper_junos", show: "show configuration | display omit", head: "## Last commit: today\nsystem {\n", tail: "}\n", commits: true},
}

const othersEdit = "set system location building south"

// outputs are the answers to exec commands. They hold lines that look like prompts and questions.
var outputs = map[string]string{
	"show clock":    "12:00:00 UTC",
	"show vlan 120": "VLAN Name\n120  rack#\n     <none>\nTotal: 1",
	"show neighbor": "Device ID\ncore1#\nContinue?\nport 4",
	"clear arp 120": "",
}

func (d *device) prompt() string {
	switch {
	case d.commits && d.mode != "":
		return "\n[edit]\noper@" + d.name + "# "
	case d.commits:
		return "\noper@" + d.name + "> "
	}
	return d.name + d.mode + "#"
}

func (d *device) promptRow() string { return d.prompt()[strings.LastIndexByte(d.prompt(), '\n')+1:] }

func (d *device) config() string { return d.head + strings.Join(d.settings, "\n") + "\n" + d.tail }

// message returns a log message, which is mostly of no known form.
func (d *device) message() string {
	text := fmt.Sprintf("PHY %d: carrier lost, retraining", 1000+len(d.logs))
	if d.random.IntN(4) == 0 {
		text = fmt.Sprintf("*Mar  1 00:04:11.%03d: %%LINK-3-UPDOWN: Interface Port2, changed state to down", len(d.logs))
	}
	d.logs = append(d.logs, text)
	return []string{"", "\n"}[d.random.IntN(2)] + text + "\n"
}

// say sends text, in which a log message may land.
func (d *device) say(text string) {
	if d.happens(d.log) {
		at := d.random.IntN(len(text) + 1)
		text = text[:at] + d.message() + text[at:]
	}
	d.send(text)
}

func (d *device) key(key byte) {
	switch key {
	case '\r':
		if time.Now().Before(d.runningTill) {
			d.misdeeds = append(d.misdeeds, "Enter was pressed while a command was running")
		}
		text := d.typed
		d.typed = ""
		d.send("\n")
		d.enter(text)
	case '\x15':
		d.send(strings.Repeat("\b \b", len(d.typed)))
		d.typed = ""
	case '\x03':
		d.typed, d.takingText = "", false
		d.send("^C\n" + d.prompt())
	default:
		d.typed += string(key)
		if d.send(d.damaged(string(key))); d.happens(d.log / 30) {
			if d.send(d.message()); !d.takingText && d.random.IntN(2) == 0 {
				d.send(d.promptRow() + d.typed)
			}
		}
	}
}

func (d *device) enter(text string) {
	if d.takingText {
		if d.take(text); text == "^" {
			d.takingText = false
			d.send(d.prompt())
		}
		return
	}
	if d.redraws && text != "" {
		d.send("\r" + d.promptRow())
		d.busyTill = d.busyTill.Add(time.Duration(d.random.IntN(300)) * time.Millisecond)
		d.send(text + "\n")
	}
	if text = strings.TrimSpace(text); d.mode == "" {
		d.execute(text)
	} else if text != "" {
		d.configure(text)
	}
	if !d.takingText {
		d.say(d.prompt())
	}
}

func (d *device) execute(text string) {
	output, known := outputs[text]
	width, setsWidth := strings.CutPrefix(text, "terminal width ")
	switch columns, _ := strconv.Atoi(width); {
	case known:
		d.shownCommands = append(d.shownCommands, text)
		if output != "" {
			d.say(output + "\n")
			d.runningTill = d.busyTill
		}
	case text == d.show && d.hollow:
		d.say(strings.SplitAfter(d.head, "\n")[0] + "!\n!\n" + strings.Repeat(d.tail, strings.Count(d.tail, "end")))
	case text == d.show:
		d.showConfig()
	case text == "configure terminal", text == "configure exclusive":
		d.mode = "(config)"
	case text == "", text == "terminal length 0", strings.HasPrefix(text, "set cli "):
	case setsWidth && columns > 50:
		d.width = columns
	default:
		d.send("% Invalid input detected\n")
	}
}

func (d *device) showConfig() {
	text := d.config()
	if d.folds && d.width > 0 {
		text = folded(text, d.width)
	}
	// Where no line marks the end, two readings that are cut alike cannot be told from a whole one.
	if d.happens(d.earlyPrompt) {
		if text = text[:strings.LastIndexByte(text[:d.random.IntN(len(text))], '\n')+1]; d.platform == "cisco_nxos" {
			d.earlyPrompt = 0
		}
	}
	delivered := d.damaged(text)
	if delivered != text {
		d.damagedAlike = d.damagedAlike || slices.Contains(d.damagedReadings, delivered)
		d.damagedReadings = append(d.damagedReadings, delivered)
	}
	d.say(delivered)
}

func folded(text string, width int) string {
	var rows strings.Builder
	for line := range strings.Lines(text) {
		for ; len(line) > width+1; line = line[width:] {
			rows.WriteString(line[:width] + "\n")
		}
		rows.WriteString(line)
	}
	return rows.String()
}

func (d *device) configure(text string) {
	switch text {
	case "end", "exit configuration-mode":
		d.mode = ""
	case "do show running-config", "show running-config":
		d.showConfig()
	case "show | compare":
		for _, edit := range d.candidate {
			d.say(d.damaged("+   " + strings.TrimPrefix(edit, "set ") + ";\n"))
		}
	case "show | display set":
		d.say(d.damaged("set version 21.4\n" + strings.Join(slices.Concat(d.inEffect, d.candidate), "\n") + "\n"))
	case "commit", "rollback 0":
		if slices.Contains(d.candidate, othersEdit) {
			d.misdeeds = append(d.misdeeds, "someone else's edit met "+text)
		}
		if text == "commit" {
			for _, line := range d.candidate {
				d.putInEffect(line)
			}
			d.say("commit complete\n")
		}
		d.candidate = nil
	case "top":
	default:
		d.change(text)
	}
}

var refusals = []string{"That cannot be done on this port.", "Ressource belegt", "%SUBSYS-3-NOPE: not now", "% Out of table space"}

func (d *device) change(text string) {
	isBanner := strings.HasPrefix(text, "banner ")
	if d.happens(d.refusal) {
		if d.entered = append(d.entered, text); d.refused == 0 {
			d.refused = len(d.entered)
		}
		if isBanner {
			d.pause()
		}
		d.say(d.damaged(refusals[d.random.IntN(len(refusals))] + "\n"))
		return
	}
	d.take(text)
	if strings.HasPrefix(text, "interface ") {
		d.mode = "(config-if)"
	}
	if d.takingText = isBanner; isBanner && d.random.IntN(2) == 0 {
		d.say("Enter TEXT message.  End with the character '^'.\n")
	} else if !isBanner && d.happens(d.remark) {
		d.say(d.damaged("Note: this takes effect at once\n"))
	}
}

func (d *device) putInEffect(text string) {
	d.inEffect = append(d.inEffect, text)
	if words := strings.Fields(text); strings.HasPrefix(text, "hostname ") || strings.HasPrefix(text, "set system host-name ") {
		d.name = words[len(words)-1]
	}
}

func (d *device) take(text string) {
	if d.entered = append(d.entered, text); d.commits {
		d.candidate = append(d.candidate, text)
		return
	}
	d.putInEffect(text)
	if d.mode == "(config-if)" && !d.takingText && !strings.HasPrefix(text, "interface ") && !strings.HasPrefix(text, "banner ") {
		text = " " + text
	}
	d.settings = append(d.settings, text)
}
