"""Has Maven build the jars that the package holds. Everything else is in pyproject.toml."""
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
JARS = HERE / "src" / "capa" / "jars"


def gather_jars() -> None:
    """Builds them in a checkout. A source archive has them already."""
    if not (ROOT / "session" / "pom.xml").is_file():
        if not any(JARS.glob("*.jar")):
            raise SystemExit("capa: clients/python builds only inside capa's checkout, which has the Java source.")
        return
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("capa: Maven was not found. Building needs Maven 3.8.7 or later and a JDK; a wheel does not.")
    shutil.rmtree(JARS, ignore_errors=True)
    built = subprocess.run(
        [maven, "--batch-mode", "--quiet", "-Dquick", "-Dcapa.services.skip", "-Dmaven.javadoc.skip",
         "-Dmaven.source.skip", f"-Dcapa.jars={JARS}", "--projects", "session", "--also-make", "package"],
        cwd=ROOT, stdin=subprocess.DEVNULL)
    # These classes skipped Error Prone, so the next `mvn verify` must not take them as up to date.
    for status in ROOT.glob("*/target/maven-status"):
        shutil.rmtree(status)
    if built.returncode != 0:
        raise SystemExit("capa: Maven could not build the jars; its messages are above.")


class BuildWithJars(build_py):  # type: ignore[misc]
    def run(self) -> None:
        gather_jars()
        # An earlier build's files would go into the wheel too.
        shutil.rmtree(Path(self.build_lib) / "capa", ignore_errors=True)
        self.__dict__.pop("data_files", None)
        super().run()


class SourceWithJars(sdist):  # type: ignore[misc]
    def run(self) -> None:
        gather_jars()
        super().run()


JARS.mkdir(exist_ok=True)
setup(cmdclass={"build_py": BuildWithJars, "sdist": SourceWithJars})
