"""The shipped file is up to date, compiles, and its sources fit the ESP32's API."""

import shutil
import subprocess
import sys

from .tools import ENVIRONMENT, ROOT, SHIPPED, tool


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_shipped_file_is_what_the_sources_build(tmp_path):
    run(sys.executable, ROOT / "scripts/build-esp32", tmp_path / "built.py")
    assert SHIPPED.read_text() == (tmp_path / "built.py").read_text(), "run scripts/build-esp32"


def test_shipped_file_compiles(tmp_path):
    run(tool("mpy-cross"), "-o", tmp_path / "main.mpy", SHIPPED)
    assert (tmp_path / "main.mpy").read_bytes().startswith(b"M")


def test_sources_type_check_against_the_esp32_stubs(tmp_path):
    sources = shutil.copytree(ROOT / "firmware/esp32", tmp_path / "sources")
    shutil.copytree(ROOT / "custom_components/ws28xx/driver/bridge", sources / "bridge")
    # The stubs are split in two, and mypy wants one standard library.
    (stubs,) = ENVIRONMENT.glob("lib/python*/site-packages")
    typeshed = tmp_path / "typeshed"
    shutil.copytree(stubs / "stubs", typeshed / "stubs")
    library = shutil.copytree(stubs / "stdlib", typeshed / "stdlib")
    shutil.copytree(stubs / "_mpy_shed", library / "_mpy_shed")
    modules = [shutil.copy(stub, library) and stub.stem for stub in stubs.glob("*.pyi")]
    with (library / "VERSIONS").open("a") as versions:
        versions.writelines(f"\n{module}: 3.0-" for module in ("_mpy_shed", *modules))
    options = ["--strict", "--config-file=", "--no-site-packages"]
    options += ["--custom-typeshed-dir", typeshed]
    assert "Success" in run(sys.executable, "-m", "mypy", *options, ".", cwd=sources)


def test_another_port_gets_an_explanation_and_its_prompt_back():
    assert "runs on the ESP32" in run(tool("micropython"), SHIPPED, stdin=subprocess.DEVNULL)
