"""Ctrl-C, SIGTERM and a closed terminal, turned into a request to stop."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

_CONSOLE_ENDINGS = (2, 5, 6)  # CTRL_CLOSE_EVENT, CTRL_LOGOFF_EVENT and CTRL_SHUTDOWN_EVENT
_LONGEST_WAIT = 20.0  # seconds; Windows itself allows about 5 after a window is closed


@contextmanager
def stop_on_signals(stop: Callable[[], None]) -> Iterator[None]:
    """Call `stop` on each. Only the main thread hears signals, but any hears a Windows console close."""
    with ExitStack() as stack:
        in_main = threading.current_thread() is threading.main_thread()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK") if in_main else ():
            number = getattr(signal, name, None)
            # nohup asks that a closed terminal be ignored.
            if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
                before = signal.signal(number, lambda *_: stop())
                stack.callback(signal.signal, number, signal.SIG_DFL if before is None else before)
        # The newest console handler is called first, and this must come before the one behind SIGBREAK.
        stack.enter_context(_outlasting_the_console(stop))
        yield


@contextmanager
def _outlasting_the_console(stop: Callable[[], None]) -> Iterator[None]:
    """Windows ends a process as soon as its console handlers return, so one waits for the block to end."""
    with ExitStack() as stack:
        if sys.platform == "win32":
            import ctypes

            ended = threading.Event()

            def handle(event: int) -> bool:
                if event in _CONSOLE_ENDINGS:
                    stop()
                    ended.wait(_LONGEST_WAIT)
                return False  # on to the next handler, which may be another recording's

            handler = ctypes.WINFUNCTYPE(ctypes.c_int, ctypes.c_uint)(handle)
            set_handler = ctypes.WinDLL("kernel32").SetConsoleCtrlHandler
            set_handler(handler, True)
            stack.callback(set_handler, handler, False)
            stack.callback(ended.set)  # first, since removing a handler waits for it to return
        yield
