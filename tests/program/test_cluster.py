"""Launchers, file systems and job limits, imitated on this machine."""

import os
import signal
import subprocess
from pathlib import Path

import h5py
import pytest
from conftest import (
    PROGRAM,
    SMALL,
    call,
    files,
    other_machine,
    strict_json,
    wait_for,
    without_run,
    write_config,
)

STEP = {"SLURM_NTASKS": "2", "SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "2"}
LONG = {"problem": "sod", "cells": 200, "theta": {"from": 0.2, "to": 1, "count": 9000}, "snapshots": [0.1]}
ENOLCK, ENOTSUPP = 37, 524


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({**STEP, "SLURM_PROCID": "0"}, "(SLURM_STEP_NUM_TASKS=2), but with no way for MPI to join them"),
        ({"SLURM_NTASKS": "2", "SLURM_PROCID": "1"}, "srun --mpi=pmix"),
        ({"PMI_SIZE": "2", "PMI_RANK": "0"}, "(PMI_SIZE=2), but MPI sees 1"),
        ({"PMIX_RANK": "1"}, "(PMIX_RANK=1), but MPI sees 1"),
    ],
)
def test_tasks_that_mpi_cannot_join_do_not_each_run_the_sweep(variables, message):
    environment = {**os.environ, **variables, "OMPI_MCA_btl": "self", "OMPI_MCA_ess_singleton_isolated": "1"}
    assert message in call("run", write_config(SMALL), "-o", "out.csv", status=2, env=environment).stderr
    assert files() == ["config.json"]
    call("run", "config.json", "-o", "out.csv", "--alone", env=environment)
    assert len(Path("out.csv").read_text().splitlines()) == 4


@pytest.mark.parametrize(
    "variables",
    [
        {"SLURM_NTASKS": "8", "SLURM_PROCID": "0"},  # A batch script.
        {"SLURM_NTASKS": "8", "SLURM_PROCID": "0", "SLURM_STEP_ID": "4294967290"},  # The shell of salloc.
        {"SLURM_NTASKS": "8", "SLURM_STEP_NUM_TASKS": "1", "PMIX_RANK": "0"},
        {**STEP, "OMPI_COMM_WORLD_SIZE": "1"},
    ],
)
def test_one_process_of_a_larger_job_just_runs(variables):
    assert "3 cases" in call("run", write_config(SMALL), env={**os.environ, **variables}).stderr


def node(name, flock):
    return other_machine({"proc/sys/kernel/random/boot_id": name}, name, IMITATED_FLOCK=str(flock))


def start(environment, *words):
    command = [PROGRAM, "run", "config.json", "-o", "out.csv", "--threads=1", *words]
    return subprocess.Popen(command, stderr=subprocess.PIPE, text=True, env=environment)


def assert_unspoilt():
    call("run", "config.json", "-o", "alone.csv")
    assert without_run("out.csv") == without_run("alone.csv")
    with h5py.File("out.csv.h5") as found, h5py.File("alone.csv.h5") as expected:
        assert (found["rho"][:] == expected["rho"][:]).all()
    assert not [name for name in files() if name.endswith((".writer", ".new", ".partial"))]


@pytest.mark.parametrize("flock", [0, ENOLCK, ENOTSUPP])
def test_writers_on_several_nodes_never_spoil_a_file(flock):
    write_config({**LONG, "theta": {"from": 0.2, "to": 1, "count": 2000}})
    writers = [start(node(name, flock)) for name in "abc"]
    messages = sorted((writer.communicate(timeout=100)[1], writer.returncode) for writer in writers)
    assert [status for _, status in messages] == [0, 2, 2]
    for message, _ in messages[1:]:
        assert "another shocksweep is writing out.csv" in message or "exists" in message
    assert_unspoilt()


def test_another_node_takes_over_from_a_silent_one_which_then_gives_way():
    write_config({**LONG, "cells": 400})
    first = start(node("a", 0))
    wait_for(Path("out.csv.resume").exists)
    first.send_signal(signal.SIGSTOP)
    try:
        second = start(node("b", 0), "--resume")
        assert "9,000 cases" in second.communicate(timeout=100)[1]
    finally:
        first.send_signal(signal.SIGCONT)
    assert "another shocksweep has taken over out.csv" in first.communicate(timeout=100)[1]
    assert (first.returncode, second.returncode) == (1, 0)
    assert_unspoilt()


def test_a_fault_of_hdf5_is_named():
    environment = {**node("a", ENOLCK), "HDF5_USE_FILE_LOCKING": "TRUE"}  # This overrides the program.
    config = write_config({**SMALL, "snapshots": [0.1]})
    assert "No locks available" in call("run", config, "-o", "out.csv", status=1, env=environment).stderr


VERSION_2 = {
    "proc/self/cgroup": "0::/slurm/job_7/step_0\n",
    "proc/self/mountinfo": "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n",
    "sys/fs/cgroup/slurm/job_7/memory.max": "300000000\n",
    "sys/fs/cgroup/slurm/job_7/cpu.max": "max 100000\n",
    "sys/fs/cgroup/slurm/job_7/step_0/memory.max": "max\n",
    "sys/fs/cgroup/slurm/job_7/step_0/cpu.max": "50000 100000\n",
}
# As in a container, which sees its own group at the top.
VERSION_1 = {
    "proc/self/cgroup": "5:memory:/pod/job\n3:cpu,cpuacct:/pod/job\n1:name=systemd:/other\n",
    "proc/self/mountinfo": "40 30 0:35 /pod /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
    "41 30 0:36 /pod /sys/fs/cgroup/cpu,cpuacct ro - cgroup cgroup rw,cpu,cpuacct\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
    "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "300000000\n",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "100000\n",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
    "sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_quota_us": "-1\n",
    "sys/fs/cgroup/cpu,cpuacct/job/cpu.cfs_period_us": "100000\n",
}


@pytest.mark.parametrize("groups", [VERSION_1, VERSION_2], ids=["v1", "v2"])
def test_the_limits_of_the_job_are_honoured(groups):
    environment = other_machine(groups)
    done = call("run", write_config(SMALL), "-o-", env=environment)
    assert strict_json(done.stdout)["run"]["device"].endswith(", 1 thread")
    large = ["run", write_config({"problem": "sod", "cells": 8000000, "t_end": 1e-6}), "--dry-run"]
    call(*large)
    assert "and there is 300 MB" in call(*large, status=2, env=environment).stderr
