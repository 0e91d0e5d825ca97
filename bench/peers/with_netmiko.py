"""PORT DEVICES COMMANDS FOLDER [LINES]: a thread for each device, 250 at a time. With LINES, it only pushes those."""
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from netmiko import ConnectHandler

port, devices, commands = map(int, sys.argv[1:4])


def back_up(number):
    with ConnectHandler(device_type="cisco_ios_telnet", host="127.0.0.1", port=port, fast_cli=True,
                        username="admin", password="first", secret="second") as switch:
        switch.enable()
        if len(sys.argv) > 5:
            switch.send_config_from_file(sys.argv[5])
            return
        for _ in range(commands):
            switch.send_command("show clock", expect_string="sw#")
        config = switch.send_command("show running-config", expect_string="sw#")
    Path(sys.argv[4], f"sw{number}.cfg").write_text(config + "\n")


with ThreadPoolExecutor(250) as pool:
    list(pool.map(back_up, range(devices)))
