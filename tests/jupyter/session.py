"""Drives the kernel through jupyter_client, and prints what came back as JSON."""
import json
import os
import signal
import sys

from jupyter_client.manager import start_new_kernel

manager, client = start_new_kernel(kernel_name="furca", startup_timeout=120)


def run(code, interrupt_at=None):
    """A cell's status and outputs. It is interrupted once it has printed `interrupt_at`."""
    outputs = []

    def note(message):
        if message["msg_type"] in ("stream", "display_data", "error"):
            outputs.append({"type": message["msg_type"], **message["content"]})
        if interrupt_at and interrupt_at in message["content"].get("text", ""):
            manager.interrupt_kernel()

    reply = client.execute_interactive(code, output_hook=note, timeout=120, stop_on_error=False)
    return {"status": reply["content"]["status"], "outputs": outputs}


def answer(step):
    if "run" in step:
        return run(step["run"], step.get("interrupt_at"))
    if "kill" in step:
        printed = run('do os.execute "echo $PPID" end')["outputs"][0]["text"]
        return os.kill(int(printed), signal.SIGKILL)
    if "complete" in step:
        return client.complete(step["complete"], step.get("at"), reply=True, timeout=60)["content"]
    if "inspect" in step:
        return client.inspect(step["inspect"], step.get("at"), reply=True, timeout=60)["content"]
    if "is_complete" in step:
        client.is_complete(step["is_complete"])
    else:
        client.kernel_info()
    return client.get_shell_msg(timeout=60)["content"]


try:
    print(json.dumps({step["name"]: answer(step) for step in json.loads(sys.argv[1])}))
finally:
    client.stop_channels()
    manager.shutdown_kernel()
