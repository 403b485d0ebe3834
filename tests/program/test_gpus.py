"""Drivers, cards and versions of CUDA, imitated by the stand-in."""

import os
from pathlib import Path

import pytest
from conftest import NVRTC_12, call, other_machine, stand_in, strict_json, write_config

NVRTC_13 = os.environ.get("SHOCKSWEEP_TEST_NVRTC", "libnvrtc.so.13")
WORTH_A_GPU = ["--set=cells=10000", "--threads=1"]


@pytest.fixture(autouse=True)
def _config(_own_folder):
    write_config({"problem": "sod", "cells": 30, "save_fields": True})


def on_gpu(environment, *words, status=0):
    """The process, and what the driver was asked to do."""
    Path("log").write_text("")
    done = call(
        "run",
        "config.json",
        "--backend=cuda",
        "-o-",
        *words,
        env={**environment, "PTX_LOG": "log"},
        status=status,
    )
    if status == 0:
        expected = strict_json(call("run", "config.json", "--backend=reference", "-o-", *words).stdout)
        assert strict_json(done.stdout)["cases"][0]["fields"] == expected["cases"][0]["fields"]
    return done, set(Path("log").read_text().splitlines())


def test_the_host_sleeps_while_it_waits():
    assert on_gpu(stand_in())[1] == {"open 0", "load linked", "sleep"}


# A capability that no card has gets PTX, which the interpreter can run.
@pytest.mark.parametrize("machine", [{"driver": 12090}, {"capability": 71}], ids=["old driver", "V100"])
def test_cuda_12_is_taken_where_13_cannot_work(machine):
    assert on_gpu(stand_in(NVRTC_12, **machine))[1] == {"open 0", "load PTX of 12090", "sleep"}


def test_a_build_for_another_card_compiles_only_what_is_used():
    newer_card = stand_in(capability=91)
    assert {request[:14] for request in on_gpu(newer_card)[1]} == {"open 0", "load PTX of 13", "sleep"}
    assert "compile all linked" in on_gpu({**newer_card, "SHOCKSWEEP_NVRTC": "absent.so"})[1]


@pytest.mark.parametrize(
    ("machine", "cause", "cure"),
    [
        ({"driver": 12040}, "is too new for a driver of CUDA 12.4", "pip install nvidia-cuda-nvrtc-cu12"),
        ({"driver": 11080}, "too new for a driver of CUDA 11.8", "update the NVIDIA driver"),
        ({"capability": 70}, "has dropped compute capability 7.0", "[cuda12]"),
        ({"start_error": 803}, "CUDA_ERROR_SYSTEM_DRIVER_MISMATCH", "restart"),
        ({"busy_device": 0}, "CUDA_ERROR_DEVICE_UNAVAILABLE", "GPU 0"),
    ],
)
def test_a_gpu_that_cannot_be_used_is_never_passed_over_in_silence(machine, cause, cure):
    environment = {**stand_in(**machine), "SHOCKSWEEP_NVRTC": NVRTC_13}
    warning = call("run", "config.json", *WORTH_A_GPU, env=environment).stderr
    assert warning.startswith("warning: the GPU is not used")
    assert "on cpu" in warning
    for message in (warning, on_gpu(environment, status=2)[0].stderr):
        assert cause in message
        assert cure in message


def test_ptx_that_the_driver_cannot_read_is_not_offered():
    environment = {
        **stand_in(driver=12040, capability=76),
        "SHOCKSWEEP_NVRTC": str(NVRTC_12 / "libnvrtc.so.12"),
    }
    assert "NVRTC 12.9 is too new for a driver of CUDA 12.4" in on_gpu(environment, status=2)[0].stderr


def test_one_busy_card_of_two_draws_a_warning():
    done, _ = on_gpu(stand_in(devices=2, busy_device=0))
    assert "warning: not every GPU is used. GPU 0" in done.stderr


def test_a_card_with_no_driver_draws_a_warning_and_a_hidden_one_does_not():
    if "not available" not in call("list").stdout:
        pytest.skip("this machine has a driver")
    bridge = {"sys/bus/pci/devices/0/vendor": "0x10de\n", "sys/bus/pci/devices/0/class": "0x060400\n"}
    card = {"sys/bus/pci/devices/1/vendor": "0x10de\n", "sys/bus/pci/devices/1/class": "0x030200\n"}
    words = ["run", "config.json", *WORTH_A_GPU, "--dry-run"]
    assert call(*words, env=other_machine(bridge)).stderr == ""
    assert "libcuda.so.1 was not found; install the driver" in call(*words, env=other_machine(card)).stderr
    assert call(*words, env={**other_machine(card), **stand_in(devices=0)}).stderr == ""


def test_without_nvrtc_a_gpu_runs_what_it_can():
    environment = {**stand_in(), "SHOCKSWEEP_NVRTC": "libabsent.so"}
    on_gpu(environment)
    messages = call("run", "config.json", "--set=scheme=richtmyer", *WORTH_A_GPU, env=environment).stderr
    assert "warning: the GPU is not used" in messages
    assert "on cpu" in messages
    assert (
        "pip install nvidia-cuda-nvrtc" in on_gpu(environment, "--set=scheme=richtmyer", status=2)[0].stderr
    )


@pytest.mark.parametrize(("major", "card"), [(12, 70), (13, 86)])
def test_a_known_card_gets_machine_code(major, card):
    environment = {**stand_in(NVRTC_12, capability=card, driver=1000 * major), "SHOCKSWEEP_CACHE": "cache"}
    done, requests = on_gpu(environment, status=1)
    assert "CUDA_ERROR_NO_BINARY_FOR_GPU" in done.stderr  # The interpreter can run only PTX.
    assert "load machine code" in requests
    for entry in Path("cache/kernels").glob("*.kernel"):
        assert f"NVRTC {major}.".encode() in entry.read_bytes()
        assert f"-arch=sm_{card}".encode() in entry.read_bytes()
