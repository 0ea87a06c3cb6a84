"""run_plugin.py PLUGIN_FILE, which only Gyxel starts.

Like the runner of native plugins, it forks for each call: NumPy is imported once, and a call inherits nothing from the
one before.
"""

import mmap
import os
import signal
import sys
import traceback
from pathlib import Path
from typing import NoReturn

from gyxel import Call, Cancelled, Failure
from gyxel.wire import Connection


def cancel(*_: object) -> NoReturn:
    raise Cancelled


def serve_call(connection: Connection, plugin: Path) -> bool:
    call = Call(connection)
    try:
        # Unlike importlib's function, this one keeps the import system's frames out of tracebacks.
        __import__(plugin.stem).run(call)
    except Failure as failure:
        connection.send("Fail", text=str(failure))
        return False
    except Exception as failure:
        # The first frame is this function, which the author need not see.
        traceback.print_exception(type(failure), failure, failure.__traceback__ and failure.__traceback__.tb_next)
        connection.send("Fail", text=f"{type(failure).__name__}: {failure}")
        return False
    call.finish()
    return True


def exit_with(status: int) -> NoReturn:
    """Exits in the same way as the process of a call, so that Gyxel sees the cause."""
    if os.WIFSIGNALED(status):
        os.kill(os.getpid(), os.WTERMSIG(status))
    os._exit(os.WEXITSTATUS(status))


def main(plugin: Path) -> NoReturn:
    sys.path.insert(1, str(plugin.parent))
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    connection = Connection()
    served = mmap.mmap(-1, 1)
    while True:
        served[0] = False
        if (child := os.fork()) == 0:
            signal.signal(signal.SIGTERM, cancel)
            try:
                served[0] = serve_call(connection, plugin)
            except Cancelled:
                pass
            os._exit(0)
        status = os.waitpid(child, 0)[1]
        if not served[0]:
            exit_with(status)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
