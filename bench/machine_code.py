"""Counts the sm_80 instructions that a cell update issues, in the disassembly of a stepping kernel.

It follows the longest way round the time loop among those that meet the least rare code. A predicated
instruction counts, and each thread is charged with all that its warp issues.
"""

import math
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from runs import ROOT, Line

# Source lines: a switch that is on or placed by index, a last step, and the pause for a snapshot.
# Slow paths of division and roots are calls.
RARE = re.compile(r"blend\(|marks\(|steepest[()]|left / settings|leg\.pause - t")
# What a step cannot leave out, besides its points: moving the clock on, and counting the step.
NEEDED = re.compile(r"t_rounding = \(|counted_steps = ")
STORES_A_POINT = re.compile(r"\bwrite\(")
FP64 = re.compile(r"D(ADD|MUL|FMA|SETP|MNMX)|(F2F|I2F|F2I|FRND)\S*\.F64")


@dataclass
class Instruction:
    opcode: str
    is_conditional: bool
    label_reached: str
    source: str  # The lines that it was inlined through.
    successors: list[int] = field(default_factory=list)


@cache
def source_lines(path: str) -> list[str]:
    return Path(path).read_text().splitlines()


def disassemble(scheme: str) -> str:
    nvcc = shutil.which("nvcc") or "/usr/local/cuda/bin/nvcc"
    flags = ["-std=c++20", "-O2", "-fmad=false", "-arch=sm_80", "-cubin", "-lineinfo", f"-DSCHEME={scheme}"]
    with tempfile.TemporaryDirectory() as folder:
        binary = Path(folder, "march.cubin")
        source = ROOT / "bench" / "march_kernels.cu"
        subprocess.run([nvcc, *flags, f"-I{ROOT}", f"-I{ROOT}/include", source, "-o", binary], check=True)
        nvdisasm = next(Path(sys.prefix).glob("lib/*/site-packages/nvidia/*/bin/nvdisasm"))
        return subprocess.check_output([nvdisasm, "-c", "--print-line-info-inline", binary], text=True)


def parse(listing: str) -> list[Instruction]:
    code: list[Instruction] = []
    labels: dict[str, int] = {}
    places: list[tuple[str, str]] = []
    source = ""
    for line in listing.splitlines():
        if "//## File" in line:
            places += re.findall(r'"([^"]+)", line (\d+)', line)
        elif label := re.match(r"(\S+):", line):
            labels[label[1]] = len(code)
        elif found := re.match(r"\s*/\*\w+\*/\s+(@\S+\s+)?([\w.]+)([^;]*);", line):
            if places:
                source = "\n".join(source_lines(path)[int(number) - 1] for path, number in places)
            places = []
            guard, opcode, operands = found.groups()
            jumps = opcode.startswith("BRA") or (opcode.startswith("CALL") and ".L_" in operands)
            target = re.search(r"\((.*)\)", operands) if jumps else None
            is_conditional = guard is not None or (jumps and "," in operands)
            code.append(Instruction(opcode, is_conditional, target[1] if target else "", source))
    for at, one in enumerate(code):
        if one.label_reached:
            one.successors.append(labels[one.label_reached])
        if one.is_conditional or not (one.label_reached or one.opcode.startswith(("EXIT", "RET"))):
            one.successors.append(at + 1)
    return code


def is_rare(one: Instruction) -> bool:
    return RARE.search(one.source) is not None or (one.opcode.startswith("CALL") and not one.label_reached)


def stores_a_point(one: Instruction) -> bool:
    return one.opcode.startswith("STS") and STORES_A_POINT.search(one.source) is not None


def usual_path(code: list[Instruction], first: int, last: int) -> list[int]:
    """Empty if no way leads forwards from `first` to `last`."""
    best = {last: (0, 0, 0, last)}  # Needed instructions, rare ones negated, length, and the next one.
    for at in range(last - 1, first - 1, -1):
        ways = [(*best[to][:3], to) for to in code[at].successors if to > at and to in best]
        if ways:
            needed, rare, length, to = max(ways)
            is_needed = stores_a_point(code[at]) or NEEDED.search(code[at].source) is not None
            best[at] = (needed + is_needed, rare - is_rare(code[at]), length + 1, to)
    path = [first] if first in best else []
    while path and path[-1] != last:
        path.append(best[path[-1]][3])
    return path


def count(
    code: list[Instruction], points_of_thread: int, components: int, stages: int
) -> tuple[float, float]:
    """The FP64 instructions of a thread's step, and all."""
    stores = {at for at, one in enumerate(code) if stores_a_point(one)}
    loops = [range(to, at + 1) for at, one in enumerate(code) for to in one.successors if to <= at]
    over_steps = max((loop for loop in loops if stores & {*usual_path(code, loop[0], loop[-1])}), key=len)
    path = usual_path(code, over_steps[0], over_steps[-1])
    storing = sorted((loop for loop in loops if loop[0] in path and stores & {*path} & {*loop}), key=len)
    over_stages = storing[-2] if stages > 1 else over_steps
    over_points = max((loop for loop in storing if len(loop) < len(over_stages)), key=len)
    inside = sum(at in stores and at in over_points for at in path) / components
    outside = sum(at in stores and at not in over_points for at in path) / components
    rounds = math.ceil((points_of_thread - outside) / inside)
    weights = {at: (rounds if at in over_points else 1) * (stages if at in over_stages else 1) for at in path}
    return sum(weight for at, weight in weights.items() if FP64.match(code[at].opcode)), sum(weights.values())


def instruction_counts(_rounds: int) -> Iterator[Line]:
    # The threads are those of cuda/launch_plan.cpp.
    for scheme, work, points, threads, components, stages, targets in (
        ("BurgersHybrid", "Burgers `hybrid`", 601, 32, 1, 1, ("<= 18", "<= 45")),
        ("EulerMuscl", "Euler `muscl`", 400, 64, 3, 1, ("", "")),
        ("EulerHybridWeno", "Euler `hybrid-weno`", 400, 64, 6, 3, ("", "")),
    ):
        counts = count(parse(disassemble(scheme)), math.ceil(points / threads) | 1, components, stages)
        for kind, number, target in zip(("FP64", "all"), counts, targets, strict=True):
            yield (
                f"sm_80 instructions, {work}, {points} points: {kind}",
                "an update",
                number * threads / points,
                target,
            )
