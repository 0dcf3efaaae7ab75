"""Runs notebooks through jupyter_client, types 0.003 at every prompt, and prints the validated outputs."""
import json
import sys

import nbformat
from jupyter_client.manager import start_new_kernel

outputs = {}
for path in sys.argv[1:]:
    manager, client = start_new_kernel(kernel_name="plummet")
    notebook = nbformat.read(path, as_version=4)
    for cell in notebook.cells:
        if "skip-execution" in cell.metadata.get("tags", []):
            continue

        def record(message):
            if message["msg_type"] not in ("status", "execute_input"):
                cell.outputs.append(nbformat.v4.output_from_msg(message))

        client.execute_interactive(cell.source, output_hook=record, stdin_hook=lambda _: client.input("0.003"), timeout=120)
    client.stop_channels()
    manager.shutdown_kernel()
    nbformat.validate(notebook)
    outputs[path] = [output for cell in notebook.cells for output in cell.outputs]
print(json.dumps(outputs))
