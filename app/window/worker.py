"""Runs one task at a time in another process, so that neither the GIL nor a crash there stops the window."""

import ctypes
import logging
import multiprocessing
import queue
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from typing import Any

from PySide6.QtCore import QObject, Signal

from .jobs import serve

GRACE = 2.5  # seconds that a dropped task has to stop before its process is ended

log = logging.getLogger("kentledge")


class Worker(QObject):
    """Only the latest task is ever heard from."""

    progressed = Signal(float, str)
    interim = Signal(object)
    finished = Signal(object)
    failed = Signal(str)
    busy_changed = Signal(bool)
    _heard = Signal(int, str, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.busy = False
        self.process: BaseProcess | None = None
        self._context = multiprocessing.get_context("spawn")
        self._wanted = self._context.RawValue(ctypes.c_int, 0)
        self._tasks: queue.SimpleQueue[tuple[int, Callable[..., Any], tuple[Any, ...]] | None] = queue.SimpleQueue()
        self._connection: Any = None
        self._closing = False
        self._heard.connect(self._pass_on)
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def start(self, task: Callable[..., Any], *arguments: Any) -> None:
        self._wanted.value += 1
        self._tasks.put((self._wanted.value, task, arguments))
        self._set_busy(True)

    def cancel(self) -> None:
        self._wanted.value += 1
        self._set_busy(False)

    def close(self) -> None:
        self._closing = True
        self.cancel()
        self._tasks.put(None)
        self._thread.join()

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self.busy_changed.emit(busy)

    def _pass_on(self, number: int, kind: str, content: Any) -> None:
        if number != self._wanted.value:
            return
        if kind == "progress":
            self.progressed.emit(*content)
        elif kind == "interim":
            self.interim.emit(content)
        else:
            self._set_busy(False)
            if kind == "finished":
                self.finished.emit(content)
            else:
                log.error("%s\n%s", *content)
                self.failed.emit(content[0])

    def _run(self) -> None:
        while task := self._tasks.get():
            if task[0] != self._wanted.value:
                continue
            try:
                self._carry_out(task)
            except Exception as error:
                self._end_process()
                died = isinstance(error, EOFError | ConnectionError)
                reason = "its process stopped unexpectedly, perhaps for lack of memory" if died else str(error)
                self._heard.emit(task[0], "failed", (reason, repr(error)))
        self._end_process()

    def _carry_out(self, task: tuple[int, Callable[..., Any], tuple[Any, ...]]) -> None:
        if not (self.process and self.process.is_alive()):
            self._end_process()
            self._connection, theirs = self._context.Pipe()
            process = self._context.Process(target=serve, args=(theirs, self._wanted), daemon=True)
            process.start()
            theirs.close()
            self.process = process
        self._connection.send(task)
        last_wanted = time.monotonic()
        started = False
        while not self._closing:
            # A process that is still loading its libraries would be no quicker for being replaced.
            if task[0] == self._wanted.value or not started:
                last_wanted = time.monotonic()
            elif time.monotonic() - last_wanted > GRACE:
                return self._end_process()
            if self._connection.poll(0.05):
                kind, content = self._connection.recv()
                started = True
                self._heard.emit(task[0], kind, content)
                if kind not in ("progress", "interim"):
                    return None

    def _end_process(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()
            self._connection.close()
            self.process = None
