package client

import (
	"errors"
	"fmt"

	"github.com/teltool/teltool/internal/option/auth"
)

// AuthActions returns the arguments of the auth command.
func AuthActions() []Entry {
	return []Entry{
		{Name: "disable", Help: "Disable an authentication type"},
		{Name: "enable", Help: "Enable an authentication type"},
		{Name: "status", Help: "Display current status of authentication information"},
	}
}

// AuthStatus is what the auth command reports.
type AuthStatus struct {
	Enabled bool // Kerberos V5 may be tried
	auth.Status
}

func (a AuthStatus) String() string {
	switch state := auth.TypeName + ": " + enabled(a.Enabled) + "\n"; {
	case a.Principal == "":
		return state + "Not authenticated\n"
	case a.Forwarded:
		return state + fmt.Sprintf("Authenticated as %s to %s, with credentials forwarded\n", a.Principal, a.Host)
	case a.Mutual:
		return state + fmt.Sprintf("Authenticated as %s to %s, mutually\n", a.Principal, a.Host)
	default:
		return state + fmt.Sprintf("Authenticated as %s to %s, one way\n", a.Principal, a.Host)
	}
}

func enabled(on bool) string {
	if on {
		return "enabled"
	}
	return "disabled"
}

// Auth is telnet(1)'s auth, as in Auth("disable", "KERBEROS_V5"). It returns the state afterwards.
func (s *Settings) Auth(name string, args ...string) (AuthStatus, error) {
	action, err := Find(AuthActions(), "auth command", name)
	switch {
	case err != nil:
	case action.Name == "status" && len(args) > 0:
		err = errors.New("auth status takes no argument")
	case action.Name == "status":
	case len(args) != 1:
		err = fmt.Errorf("auth %s needs one type: %s", action.Name, auth.TypeName)
	default:
		if err = auth.CheckType(args[0]); err == nil {
			s.Turn(NoKerberos, action.Name == "disable")
		}
	}
	status := AuthStatus{Enabled: !s.On(NoKerberos)}
	if session := s.Session(); session != nil && session.auth != nil {
		status.Status = session.auth.Status()
	}
	return status, err
}
