package peertest

import (
	"os"
	"testing"
)

const uBootImage = "/usr/lib/u-boot/qemu_arm/u-boot.bin"

// NeedUBoot returns the path of the emulator that runs Debian's U-Boot.
func NeedUBoot(t testing.TB) string {
	t.Helper()
	if _, err := os.Stat(uBootImage); err != nil {
		Missing(t, "u-boot-qemu")
	}
	return Need(t, "qemu-system-arm", "qemu-system-arm")
}

// UBoot switches on an emulated board, which ends up at U-Boot's prompt, and returns the port of its console.
func UBoot(t testing.TB) int {
	t.Helper()
	return serve(t, NeedUBoot(t), "-M", "virt", "-m", "128", "-bios", uBootImage, "-nic", "none", "-display", "none", "-monitor", "none",
		"-serial", "telnet:127.0.0.1:PORT,server=on,wait=off,nodelay=on")
}
