package peertest

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// libcliServer is a minimal server for libcli, which ships without one.
const libcliServer = `
#include <arpa/inet.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>
#include <libcli.h>

static int count(struct cli_def *cli, const char *command, char **argv, int argc) {
	for (int n = 0; n < 50; n++) cli_print(cli, "number %d", n);
	return CLI_OK;
}

static void converse(int client) {
	struct cli_def *cli = cli_init();
	cli_set_hostname(cli, "shelf");
	cli_allow_user(cli, "` + Username + `", "` + Password + `");
	cli_allow_enable(cli, "` + Enable + `");
	cli_register_command(cli, NULL, "count", count, PRIVILEGE_PRIVILEGED, MODE_EXEC, "Count to 49");
	cli_loop(cli, client);
}

int main(int argc, char **argv) {
	struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(atoi(argv[1]))};
	address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
	int listener = socket(AF_INET, SOCK_STREAM, 0);
	setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
	if (bind(listener, (struct sockaddr *)&address, sizeof address) != 0 || listen(listener, 16) != 0) return 1;
	signal(SIGCHLD, SIG_IGN);
	for (int client; (client = accept(listener, NULL, NULL)) >= 0; close(client)) {
		if (fork() == 0) {
			converse(client);
			return 0;
		}
	}
}
`

// Libcli starts a libcli command line named shelf, and returns its port. Once
// enabled it knows "count", which prints the lines "number 0" to "number 49".
func Libcli(t testing.TB) int {
	t.Helper()
	program := filepath.Join(Dir(t), "libcli")
	compile := exec.Command(Need(t, "gcc", "gcc"), "-o", program, "-x", "c", "-", "-lcli")
	compile.Stdin = strings.NewReader(libcliServer)
	if output, err := compile.CombinedOutput(); strings.Contains(string(output), "libcli.h") {
		Missing(t, "libcli-dev")
	} else if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return serve(t, program, "PORT")
}
