"""Ties a process and its children into a group that ends as one, even if we are killed first."""

import sys
from collections.abc import Callable

if sys.platform == "win32":  # pragma: no cover
    import ctypes
    import subprocess
    from ctypes import wintypes

    CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP
    _SET_QUOTA_AND_TERMINATE = 0x0101
    _EXTENDED_LIMIT_INFORMATION = 9
    _KILL_ON_JOB_CLOSE = 0x2000

    class _Limits(ctypes.Structure):
        """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, of which only LimitFlags is set."""

        _fields_ = (
            ("time_limits", ctypes.c_int64 * 2),
            ("flags", wintypes.DWORD),
            ("working_set", ctypes.c_size_t * 2),
            ("processes", wintypes.DWORD),
            ("affinity", ctypes.c_size_t),
            ("classes", wintypes.DWORD * 2),
            ("io", ctypes.c_uint64 * 6),
            ("memory", ctypes.c_size_t * 4),
        )

    def adopt(pid: int) -> Callable[[], None]:
        """Put the process in a job, which its children inherit. Returns what ends it."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.OpenProcess.restype = wintypes.HANDLE
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        limits = _Limits(flags=_KILL_ON_JOB_CLOSE)
        kernel.SetInformationJobObject(
            job, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
        )
        process = wintypes.HANDLE(kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
        kernel.AssignProcessToJobObject(job, process)
        kernel.CloseHandle(process)

        def end() -> None:
            kernel.TerminateJobObject(job, 1)
            kernel.CloseHandle(job)

        return end

else:
    import contextlib
    import os
    import signal
    import subprocess
    import threading
    from functools import cache

    CREATION_FLAGS = 0
    # Its input ends when we do, however that comes about. A negative number withdraws a group.
    _GUARD = """
import os, sys
groups = set()
for group in map(int, sys.stdin):
    groups.add(group) if group > 0 else groups.discard(-group)
for group in groups:
    try:
        os.killpg(group, 9)
    except OSError:
        pass
"""
    _lock = threading.Lock()

    @cache
    def _guard() -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _GUARD],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            cwd="/",
            start_new_session=True,
        )

    def _tell_guard(group: int) -> None:
        with _lock, contextlib.suppress(OSError):
            pipe = _guard().stdin
            assert pipe
            pipe.write(b"%d\n" % group)

    def adopt(pid: int) -> Callable[[], None]:
        """The process must head a session of its own. Returns what ends it."""
        _tell_guard(pid)

        def end() -> None:
            with contextlib.suppress(OSError):  # Nothing of the group is left.
                os.killpg(pid, signal.SIGKILL)
            _tell_guard(-pid)

        return end
