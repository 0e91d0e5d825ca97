# A GitHub Actions workflow for a runner that has teltool, qemu-system-arm and u-boot-qemu.
name: hardware
on: [push]
jobs:
  board:
    runs-on: self-hosted
    steps:
      - uses: actions/checkout@v4
      - name: Build the image # Random bytes stand in for yours.
        run: head -c 1048576 /dev/urandom >image.bin
      - name: Test it on the board
        run: IMAGE=image.bin sh hardware/qemu.sh "${CONSOLE_PORT:-7001}" --junit hardware.xml
