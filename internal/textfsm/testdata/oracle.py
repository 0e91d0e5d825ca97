"""Reads a JSON list of {Template, Text}, and prints for each what textfsm finds, and the best time of argv[1] rounds."""
import io
import json
import sys
import time

import textfsm


def plain(value):
    """The form that netmiko gives, except that an item with named groups stays a mapping."""
    if not isinstance(value, list):
        return value
    return [{k: v or "" for k, v in item.items()} if isinstance(item, dict) else str(item) for item in value]


def answer(sample, rounds):
    try:
        machine, times = textfsm.TextFSM(io.StringIO(sample["Template"])), []
        for _ in range(rounds):
            start = time.process_time()
            machine.Reset()
            rows = machine.ParseText(sample["Text"])
            times.append(time.process_time() - start)
    except (textfsm.TextFSMError, textfsm.TextFSMTemplateError):
        return {"Failed": True}
    return {"Rows": [[plain(value) for value in row] for row in rows], "Seconds": min(times)}


json.dump([answer(sample, int(sys.argv[1])) for sample in json.load(sys.stdin)], sys.stdout)
