package dialog

// atInvitation returns the move for a command that may have begun to take text.
// If it had not, the lines of a banner would run as commands.
func (x *Exchange) atInvitation(tail Line) Move {
	d := x.dialog
	if x.IsText || x.failure != nil || !x.Opens && len(x.Invitation) == 0 {
		return Move{}
	}
	begin := func() { x.stopAt(InText) }
	switch invited := len(x.Invitation.Lines(d.screen.Text())) > 0; {
	case invited && x.Opens && len(tail.Text) == 0:
		return Move{Do: begin}
	case invited:
		return Move{d.Settle(), begin}
	case !x.Opens || d.RefusalIn(string(d.screen.Text()), AnyLine) != "":
		return Move{}
	case d.echoes() == EchoKeys && len(x.Invitation) == 0:
		// Silence proves nothing, but the echo of the first line will, if no prompt stands before it.
		return Move{d.Patience(), begin}
	}
	return Move{d.AlmostTimeout(), begin}
}

// afterTextLine returns the move for a line of text that more will follow.
func (x *Exchange) afterTextLine() Move {
	if !x.echo.found && x.dialog.echoes() != EchoNone {
		return Move{}
	}
	return Move{Do: func() { x.stopAt(InText) }}
}

// stopAt ends the exchange in the middle of a command.
func (x *Exchange) stopAt(ending Ending) {
	screen := x.dialog.screen
	if x.reply.Ending = ending; !x.IsText {
		x.reply.Output = screen.Take(screen.Lines())
	}
	x.dialog.Finish(x.failure)
}
