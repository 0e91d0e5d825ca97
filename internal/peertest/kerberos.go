package peertest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Realm is the name of the realm that Kerberos starts.
const Realm = "LAB.TEST"

// KDC is an MIT KDC that knows Username, with Password, and host/localhost.
type KDC struct {
	Dir    string
	Config string // a krb5.conf, which names Keytab and the folder Dir/k5login
	Keytab string // of host/localhost
	Cache  string // holds a forwardable ticket of Username
}

const krb5Config = `[libdefaults]
 default_realm = ` + Realm + `
 dns_lookup_kdc = false
 dns_lookup_realm = false
 dns_canonicalize_hostname = false
 qualify_shortname = ""
 rdns = false
 default_keytab_name = FILE:DIR/host.keytab
 default_rcache_name = file2:DIR/rcache
 k5login_directory = DIR/k5login
[realms]
 ` + Realm + ` = {
  kdc = ADDRESS
  database_name = DIR/principal
  key_stash_file = DIR/stash
 }
[kdcdefaults]
 kdc_listen = ADDRESS
 kdc_tcp_listen = ADDRESS
[logging]
 default = FILE:DIR/kdc.log
`

// Kerberos starts a KDC, and gets a ticket from it with kinit.
func Kerberos(t testing.TB) *KDC {
	t.Helper()
	return startKDC(t, Realm)
}

// Neighbour starts the KDC of another realm that trusts the users of k.
func (k *KDC) Neighbour(t testing.TB, realm string) *KDC {
	t.Helper()
	other := startKDC(t, realm)
	for _, each := range []*KDC{k, other} {
		each.Admin(t, "addprinc -pw "+Password+" krbtgt/"+realm+"@"+Realm)
	}
	config, err := os.ReadFile(k.Config)
	Check(t, err)
	writeFile(t, k.Config, string(config)+"include "+other.Config+"\n")
	return other
}

func startKDC(t testing.TB, realm string) *KDC {
	t.Helper()
	dir, port := Dir(t), FreePort(t)
	k := &KDC{dir, filepath.Join(dir, "krb5.conf"), filepath.Join(dir, "host.keytab"), filepath.Join(dir, "cache")}
	writeFile(t, k.Config, strings.NewReplacer("DIR", dir, "ADDRESS", Address(port), Realm, realm).Replace(krb5Config))
	Check(t, os.Mkdir(filepath.Join(dir, "k5login"), 0o755))

	Output(t, k.Command(Need(t, "krb5-kdc", "kdb5_util"), "create", "-s", "-P", "master"))
	k.Admin(t, "addprinc -pw "+Password+" "+Username,
		"addprinc -randkey +no_auth_data_required host/localhost", // A PAC is too long for inetutils.
		"ktadd -k "+k.Keytab+" host/localhost")
	Check(t, os.Chmod(k.Keytab, 0o644)) // for unprivileged peers
	Start(t, k.Command(Need(t, "krb5-kdc", "krb5kdc"), "-n"))
	AwaitPort(t, port)
	k.Kinit(t, Username, k.Cache, "-f")
	return k
}

// Environ returns the variables that keep a program within this realm and its files.
func (k *KDC) Environ() []string {
	return []string{
		"KRB5_CONFIG=" + k.Config, "KRB5_KDC_PROFILE=" + k.Config, "KRB5CCNAME=FILE:" + k.Cache,
		"KRB5_KTNAME=FILE:" + k.Keytab, "KRB5RCACHEDIR=" + k.Dir,
	}
}

// Enter sets those variables for the rest of a test that is not parallel.
func (k *KDC) Enter(t testing.TB) {
	for _, variable := range k.Environ() {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
}

// Command returns a command that works within this realm.
func (k *KDC) Command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Env = k.Environ()
	return cmd
}

// Admin runs commands of kadmin.
func (k *KDC) Admin(t testing.TB, commands ...string) {
	t.Helper()
	for _, command := range commands {
		Output(t, k.Command(Need(t, "krb5-admin-server", "kadmin.local"), strings.Fields(command)...))
	}
}

// Kinit puts a ticket of a principal whose password is Password into a cache.
func (k *KDC) Kinit(t testing.TB, principal, cache string, flags ...string) {
	t.Helper()
	cmd := k.Command(Need(t, "krb5-user", "kinit"), append(flags, "-c", cache, principal)...)
	cmd.Stdin = strings.NewReader(Password + "\n")
	Output(t, cmd)
}

// Allow lets Username use a local account.
func (k *KDC) Allow(t testing.TB, account string) {
	t.Helper()
	writeFile(t, filepath.Join(k.Dir, "k5login", account), Username+"@"+Realm+"\n")
}

// InetutilsTelnetd starts GNU telnetd with -a valid, and returns its port. In
// place of login it runs a program that prints "user=NAME" and waits.
func (k *KDC) InetutilsTelnetd(t testing.TB) int {
	t.Helper()
	login, telnetd := filepath.Join(k.Dir, "login"), filepath.Join(k.Dir, "telnetd")
	Check(t, os.WriteFile(login, []byte("#!/bin/sh\necho \"user=$1\"; read -r _\n"), 0o755))
	Check(t, os.WriteFile(telnetd, []byte("#!/bin/sh\nKRB5_CONFIG="+strconv.Quote(k.Config)+
		" exec "+Need(t, "inetutils-telnetd", "/usr/sbin/telnetd")+" -h -a valid -E '"+login+" %u'\n"), 0o755))
	return serve(t, Need(t, "socat", "socat"), "TCP-LISTEN:PORT,bind=127.0.0.1,reuseaddr,fork", "EXEC:"+telnetd+",nofork")
}
