"""Ctrl-C, SIGTERM and a closed terminal, turned into a request to stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def stop_on_signals(stop: Callable[[], None]) -> Iterator[None]:
    """Call `stop` on each. Only the main thread hears signals, so elsewhere this does nothing."""
    with ExitStack() as stack:
        in_main = threading.current_thread() is threading.main_thread()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK") if in_main else ():
            number = getattr(signal, name, None)
            # nohup asks that a closed terminal be ignored.
            if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                before = signal.signal(number, lambda *_: stop())
                stack.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        yield
