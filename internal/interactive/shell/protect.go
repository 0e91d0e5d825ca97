package shell

import (
	"context"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/option/auth"
	"github.com/teltool/teltool/internal/option/skey"
)

func asksForHelp(args []string) bool {
	return slices.Contains(args, "?") || slices.Contains(args, "help")
}

func authenticate(_ context.Context, p *program, args []string) error {
	if asksForHelp(args) {
		p.printf("usage: auth enable|disable type, where type is:\n")
		p.list([]client.Entry{{Name: auth.TypeName, Help: "Kerberos V5, mutual or one-way"}})
		return errHelpShown
	}
	status, err := p.settings.Auth(args[0], args[1:]...)
	if err == nil {
		p.printf("%v", status)
	}
	return err
}

func encrypt(ctx context.Context, p *program, args []string) error {
	action, err := client.Find(client.EncryptActions(), "encrypt command", args[0])
	if err != nil {
		return err
	}
	if asksForHelp(args) {
		p.printf("%s\n", action.Help)
		if action.TakesType {
			for _, cipher := range client.Ciphers() {
				p.list([]client.Entry{{Name: strings.ToUpper(cipher.Name), Help: cipher.Help}})
			}
		}
		return errHelpShown
	}
	status, err := p.settings.Encrypt(ctx, action.Name, args[1:]...)
	if err == nil && (action.Name == "status" || action.TakesType) {
		p.printf("%v", status)
	}
	return err
}

func answerChallenge(ctx context.Context, p *program, args []string) error {
	challenge, err := skey.ParseChallenge(args...)
	if err != nil {
		return err
	}
	passphrase, err := p.console.Ask(ctx, "Enter secret password: ", false)
	if err != nil {
		return err
	}
	response, err := challenge.Respond(passphrase)
	if err == nil {
		p.printf("%s\n", response)
	}
	return err
}
