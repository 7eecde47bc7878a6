"""Set Quayline up in .venv, then serve it or test it. Needs nothing but Python.

python start.py [OPTIONS]        serve the app; the options are those of `quayline serve`
python start.py test [OPTIONS]   run the tests; the options are pytest's
python start.py install          only install, with the development tools
"""

import contextlib
import hashlib
import os
import subprocess
import sys
from pathlib import Path
from subprocess import DEVNULL

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
INSTALLED = VENV / "installed.txt"
LOCK = ROOT / "constraints.txt"
# All that compiling the solver takes.
SOLVER_NEEDS = ["moocore", "numba", "platformdirs", "pydantic", "tzdata"]


def install(target: str, compiles: bool = True) -> None:
    """Install unless that was done already, in this folder and for these dependencies."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + LOCK.read_bytes()
    digest = hashlib.sha256(bytes(ROOT) + wanted).hexdigest()
    has_venv = INSTALLED.exists() and Path(PYTHON).exists()
    if has_venv and INSTALLED.read_text() in (f"{digest} {target}", f"{digest} .[dev]"):
        return
    print("Installing Quayline in .venv. The first time, this takes a minute or two.", flush=True)
    if not has_venv and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make .venv. On Debian or Ubuntu: apt install python3-venv")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    solver_first = [*pip, *SOLVER_NEEDS, "--constraint", LOCK.name]
    if compiles and not subprocess.call(solver_first, cwd=ROOT, stderr=DEVNULL):
        start_compiling()
    pip += ["--editable", target]
    failed = subprocess.call([*pip, "--constraint", LOCK.name], cwd=ROOT)
    if failed and not os.environ.get("CI"):
        # They may have no wheels for a newer Python or an older system.
        print("The tested versions did not install here. Trying others.", flush=True)
        failed = subprocess.call([*pip, "--prefer-binary"], cwd=ROOT)
    if failed:
        sys.exit("The installation failed: see pip's message above.")
    INSTALLED.write_text(f"{digest} {target}")


def start_compiling() -> None:
    """Use the core that pip leaves idle. The worker waits for this, or does it over if it fails."""
    sources = os.pathsep.join(str(ROOT / folder) for folder in ("app", "worker"))
    command = [PYTHON, "-P", "-c", "from quayline_worker.solve import warm_up; warm_up()"]
    quiet = {"stdin": DEVNULL, "stdout": DEVNULL, "stderr": DEVNULL}
    subprocess.Popen(command, env={**os.environ, "PYTHONPATH": sources}, **quiet)


def become(*arguments: str) -> None:
    """Hand over to the environment's Python, so that signals and the exit status are its own."""
    command = [PYTHON, *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Windows has no true exec. Ctrl-C reaches the child too, so wait for it to end.
    child = subprocess.Popen(command)
    while child.poll() is None:
        with contextlib.suppress(KeyboardInterrupt):
            child.wait()
    sys.exit(child.returncode)


def main(arguments: "list[str]") -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Quayline needs Python {}.{} or newer.".format(*OLDEST_PYTHON))
    if arguments == ["install"]:
        install(".[dev]", compiles=False)
    elif arguments[:1] == ["test"]:
        install(".[dev]")
        os.chdir(ROOT)
        become("-m", "pytest", *arguments[1:])
    else:
        install(".")
        become("-m", "quayline.cli", "serve", *arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
