#!/bin/sh
# Runs the tests in this folder on U-Boot under QEMU, with Debian's qemu-system-arm and u-boot-qemu.
# Usage: IMAGE=FILE qemu.sh PORT [FLAG...]
set -eu
console=127.0.0.1:$1
shift

# The board is switched on when teltool connects.
qemu-system-arm -M virt -m 128 -bios /usr/lib/u-boot/qemu_arm/u-boot.bin -nic none -display none -monitor none \
  -serial "telnet:$console,server=on,wait=on,nodelay=on" &
trap 'kill $!' EXIT

teltool test "$(dirname "$0")" -H "$console" --platform uboot --retries 7 "$@"
