"""Copies the licence of all that a wheel holds of others into it.

Usage: add_licences.py UNPACKED_WHEEL HDF5_LICENCE...
"""

import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

# Compiled into the module from their headers.
HEADER_PACKAGES = ["libcli11-dev", "libeigen3-dev", "nlohmann-json3-dev"]
PYTHON_PACKAGES = ["nanobind", "plotly"]


def package_of(bundled: Path) -> str:
    """auditwheel has put a hash into the library's name."""
    name = re.sub(r"-[0-9a-f]{8}\.so", ".so", bundled.name)
    return subprocess.check_output(["dpkg-query", "--search", f"*/{name}"], text=True).split(":")[0]


def main(wheel: str, *of_hdf5: str) -> None:
    (information,) = Path(wheel).glob("*.dist-info")
    licences = {f"hdf5/{Path(file).name}": Path(file) for file in of_hdf5}
    sources = []
    for package in sorted({*map(package_of, Path(wheel, "shocksweep.libs").iterdir()), *HEADER_PACKAGES}):
        notice = licences[f"{package}/copyright"] = Path("/usr/share/doc", package, "copyright")
        # Debian's notices point to these for the full texts.
        for name in re.findall(r"/usr/share/common-licenses/([\w.-]*\w)", notice.read_text()):
            licences[f"common-licenses/{name}"] = Path("/usr/share/common-licenses", name)
        fields = "${source:Package}=${source:Version}"
        source = subprocess.check_output(
            ["dpkg-query", "--show", f"--showformat={fields}", package], text=True
        )
        sources.append(f"{package}: apt-get source {source}\n")
    for package in PYTHON_PACKAGES:
        own = (file for file in importlib.metadata.files(package) or [] if ".dist-info" in file.parts[0])
        licences[f"{package}/LICENSE"] = Path(next(file for file in own if "LICENSE" in file.name).locate())
    for name, file in licences.items():
        target = information / "licenses" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target)
    heading = "Debian 12's packages; those in shocksweep.libs can be replaced. Their sources:\n"
    (information / "licenses/SOURCES").write_text(heading + "".join(sources))


if __name__ == "__main__":
    main(*sys.argv[1:])
