"""`furca kernel --install` and `--uninstall`. It prints what it has done as JSON.

The kernel's folder gets a copy of all these sources, so the kernel needs nothing on Python's path.
A second copy of the package goes where `import furca` finds it.
"""
from __future__ import annotations

import argparse
import json
import os
import pathlib
import shutil
import site
import sys
import sysconfig

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_core.paths import jupyter_data_dir, jupyter_path

from .client import PROGRAM_FILE, Reply

PACKAGE = pathlib.Path(__file__).parent


def packages_folder(prefix: str | None) -> pathlib.Path:
    """Debian's Python has other names for these folders than most, so this asks Python."""
    if not prefix:
        return pathlib.Path(
            site.getusersitepackages() if site.ENABLE_USER_SITE else sysconfig.get_path("purelib")
        )
    for folder in map(pathlib.Path, site.getsitepackages()):
        if folder.parents[2] == pathlib.Path(prefix):
            return folder
    return pathlib.Path(sysconfig.get_path("purelib", "posix_prefix", {"base": prefix}))


def is_ours(package: pathlib.Path) -> bool:
    return (package / PROGRAM_FILE.name).exists()


def install_package(prefix: str | None) -> Reply:
    """The kernel works without it, so a failure is only mentioned."""
    folder = packages_folder(prefix)
    package = folder / "furca"
    if package.exists() and not is_ours(package):
        return {"notice": f"the Python module is not installed, since another package is in {package}"}
    try:
        shutil.rmtree(package, ignore_errors=True)
        shutil.copytree(PACKAGE, package)
    except OSError as cause:
        return {"notice": f"the Python module is not installed: {cause}"}
    searched = [*sys.path, *site.getsitepackages()]
    return {"module": str(package), "is_importable": not prefix or str(folder) in searched}


def install(program: str, prefix: str | None) -> Reply:
    found = shutil.which(program)
    if not found:
        raise FileNotFoundError(f"there is no program {program}")
    PROGRAM_FILE.write_bytes(os.fsencode(os.path.abspath(found)))
    spec = {
        "argv": [sys.executable, "{resource_dir}", "-f", "{connection_file}"],
        "display_name": "furca",
        "language": "furca",
    }
    (PACKAGE.parent / "kernel.json").write_text(json.dumps(spec, indent=1) + "\n")
    manager = KernelSpecManager()
    manager.log.disabled = True
    kernel = manager.install_kernel_spec(str(PACKAGE.parent), "furca", user=not prefix, prefix=prefix)
    os.chmod(kernel, PACKAGE.stat().st_mode)  # it is the copy of a folder that was private
    is_seen = os.path.dirname(kernel) in jupyter_path("kernels")
    return {"kernel": kernel, "is_seen": is_seen, "is_importable": False, **install_package(prefix)}


def uninstall(prefix: str | None) -> Reply:
    data = pathlib.Path(prefix, "share", "jupyter") if prefix else pathlib.Path(jupyter_data_dir())
    kernel, package = data / "kernels" / "furca", packages_folder(prefix) / "furca"
    removed = {}
    for key, folder, copy in (("kernel", kernel, kernel / "furca"), ("module", package, package)):
        if is_ours(copy):
            shutil.rmtree(folder)
            removed[key] = str(folder)
    return removed


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("action", choices=["install", "uninstall"])
    parser.add_argument("--program", required=True)
    parser.add_argument("--prefix", type=lambda path: os.path.abspath(os.path.expanduser(path)))
    given = parser.parse_args()
    try:
        done = install(given.program, given.prefix) if given.action == "install" else uninstall(given.prefix)
    except OSError as cause:
        done = {"error": str(cause)}
    print(json.dumps({"python": sys.executable, **done}))
