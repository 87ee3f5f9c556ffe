"""One Java process, and calls to it over its standard streams. capa.session.Session states the protocol."""
import itertools
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from pathlib import Path

from ._errors import CapaError, error_of, failure

_JARS = Path(__file__).parent / "jars"
# The JVM's own messages must stay off standard output, which carries the answers.
_OPTIONS = ["--add-modules=jdk.incubator.vector", "-Xlog:disable", "-Xlog:all=warning:stderr",
            "-XX:+DisplayVMOutputToStderr", "-XX:-UsePerfData"]
# On Windows a wait does not notice Ctrl-C, so each wait lasts at most this many seconds.
_WAIT_SECONDS = 0.2
_SHOWN_LOG_BYTES = 2000


class NotBegun(CapaError):
    """The process had ended before the call reached it."""


class _Call:
    def __init__(self) -> None:
        self.begun = False
        self.items: list[bytes] = []
        self.error: CapaError | None = None
        self.unfinished = threading.Lock()
        self.unfinished.acquire()


class Jvm:
    """A running Java process. Any number of threads may call it at once."""

    def __init__(self) -> None:
        command = _command()
        self._log = tempfile.TemporaryFile()
        try:
            # The process gets its own group, so that Ctrl-C stops the job and not the process.
            self._process = subprocess.Popen(
                command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log,
                start_new_session=True, creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
        except OSError as error:
            self._log.close()
            raise failure("no-java", f"Cannot start {command[0]}: {error.strerror}") from None
        assert self._process.stdin and self._process.stdout
        self._requests, self._answers = self._process.stdin, self._process.stdout
        self._owner = os.getpid()
        self._numbers = itertools.count(1)
        self._calls: dict[bytes, _Call] = {}
        self._writing = threading.Lock()
        self._closed = False
        self.end: CapaError | None = None
        self._reader = threading.Thread(target=self._read, name="capa", daemon=True)
        self._reader.start()

    def call(self, name: str, arguments: Sequence[bytes]) -> list[bytes]:
        """The call's items. Whatever interrupts the wait, such as Ctrl-C, also stops the job."""
        number = b"%d" % next(self._numbers)
        call = self._calls[number] = _Call()
        try:
            self._send(number, name.encode(), *arguments)
            while not call.unfinished.acquire(timeout=0 if self.end else _WAIT_SECONDS):
                if self.end:
                    raise (CapaError if call.begun or self._closed else NotBegun)(self.end.errors)
        except BaseException:
            self._send(number, b"cancel")
            raise
        finally:
            del self._calls[number]
        if call.error:
            raise call.error
        return call.items

    def close(self) -> None:
        """Ends the process. A forked child only releases it, since it belongs to the parent."""
        if os.getpid() == self._owner:
            self._closed = True
            self._process.kill()
            if threading.current_thread() is not self._reader:
                self._reader.join(timeout=5)
        else:
            self._release()

    def _send(self, *fields: bytes) -> None:
        # The first line break ends any request that Ctrl-C cut short.
        rest = memoryview(b"\n" + b"\t".join(fields) + b"\t.\n")
        with self._writing:
            try:
                while rest:
                    rest = rest[self._requests.write(rest):]
            except (OSError, ValueError):
                pass  # The process has ended, and the reader will say why.

    def _read(self) -> None:
        pending = bytearray()
        while chunk := self._answers.read(1 << 16):
            pending += chunk
            if b"\n" in chunk:
                *lines, rest = bytes(pending).split(b"\n")
                pending = bytearray(rest)
                for line in lines:
                    self._take(line)
        self._process.kill()
        self.end = self._cause(self._process.wait())
        with self._writing:
            self._release()

    def _take(self, line: bytes) -> None:
        number, kind, body = (*line.split(b"\t", 2), b"", b"")[:3]
        call = self._calls.get(number)
        if call is None:
            return
        if kind == b"begun":
            call.begun = True
        elif kind == b"item":
            call.items.append(body)
        elif kind in (b"done", b"rejected", b"failed"):
            call.error = None if kind == b"done" else error_of(kind.decode(), json.loads(body))
            call.unfinished.release()

    def _cause(self, status: int) -> CapaError:
        if self._closed:
            return failure("closed", "The session was closed during the call.")
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _SHOWN_LOG_BYTES))
        said = "\n".join(line for line in self._log.read().decode(errors="replace").splitlines()
                         if "incubator modules" not in line)
        if "UnsupportedClassVersionError" in said or "jdk.incubator.vector" in said:
            return failure("no-java", f"capa needs Java 17 or later. Install it, or set JAVA_HOME. Java said:\n{said}")
        how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return failure("java-ended", f"Java {how}. The next call starts it again." + (said and f" It said:\n{said}"))

    def _release(self) -> None:
        for stream in (self._requests, self._answers, self._log):
            stream.close()


def _command() -> list[str]:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if java is None:
        where = f"in JAVA_HOME, which is {home}" if home else "on the PATH"
        raise failure("no-java", f"Java was not found {where}. Install Java 17 or later, or set JAVA_HOME to it. "
                                 "capa.Session(url) needs no Java.")
    if not any(_JARS.glob("capa-session*.jar")):
        raise failure("no-jars", f"capa's jars are not in {_JARS}. Install the package with pip, which builds them.")
    options = shlex.split(os.environ.get("JAVA_OPTS", ""), posix=sys.platform != "win32")
    return [java, *_OPTIONS, *options, "-cp", str(_JARS / "*"), "capa.session.Session"]
