#!/usr/bin/python3
"""Replays a capture from `spindrift capture`, and prints its passes and its particles.

It needs RenderDoc's Python module: on Debian, python3-renderdoc, which is for the system's own Python.
"""

from __future__ import annotations

import argparse
import json
import struct
import sys
from collections.abc import Iterator
from typing import Any

try:
    import renderdoc as rd  # type: ignore[import-not-found]
except ImportError:
    sys.exit("error: RenderDoc's Python module is missing; on Debian, install python3-renderdoc")

WORK = rd.ActionFlags.Dispatch | rd.ActionFlags.Drawcall
DEAD_AGE = 1e29
STREAM_TICKS = (1 << 17) - 1
COLUMNS = ["slot", "x", "y", "z", "vx", "vy", "vz", "age"]


def decode(variable: Any) -> Any:
    """A shader variable as plain numbers."""
    if variable.members:
        return {member.name: decode(member) for member in variable.members}
    values = {rd.VarType.Float: variable.value.f32v, rd.VarType.SInt: variable.value.s32v}
    numbers = list(values.get(variable.type, variable.value.u32v))[: variable.rows * variable.columns]
    return numbers[0] if len(numbers) == 1 else numbers


def push_constants(controller: Any, stage: Any) -> dict[str, Any]:
    state = controller.GetPipelineState()
    shader = state.GetShaderReflection(stage)
    is_compute = stage == rd.ShaderStage.Compute
    pipeline = state.GetComputePipelineObject() if is_compute else state.GetGraphicsPipelineObject()
    for index, block in enumerate(shader.constantBlocks):
        if block.name == "push":
            variables = controller.GetCBufferVariableContents(
                pipeline, shader.resourceId, stage, "main", index, rd.ResourceId.Null(), 0, 0
            )
            return {variable.name: decode(variable) for variable in variables}
    return {}


def describe(controller: Any, action: Any) -> dict[str, Any]:
    """A dispatch or a draw, with the sizes that the GPU used, also if they were indirect."""
    controller.SetFrameEvent(action.eventId, False)
    if action.flags & rd.ActionFlags.Dispatch:
        size, stage = {"groups": list(action.dispatchDimension)}, rd.ShaderStage.Compute
    else:
        size, stage = {"vertices": [action.numIndices, action.numInstances]}, rd.ShaderStage.Vertex
    return {"event": action.eventId, **size, "push": push_constants(controller, stage)}


def passes(controller: Any) -> Iterator[dict[str, Any]]:
    """The library labels each stage, and within it each pass."""
    for stage in controller.GetRootActions():
        for labelled in stage.children if stage.flags & rd.ActionFlags.PushMarker else []:
            if labelled.flags & rd.ActionFlags.PushMarker:
                work = [describe(controller, action) for action in labelled.children if action.flags & WORK]
                yield {"label": f"{stage.customName} / {labelled.customName}", "event": labelled.eventId, "work": work}


def particles(controller: Any, event: int) -> list[list[float]]:
    """The live particles of a pool or a stream, after an event."""
    controller.SetFrameEvent(event, True)
    buffers = {buffer.resourceId for buffer in controller.GetBuffers()}
    named = {found.name: found.resourceId for found in controller.GetResources() if found.resourceId in buffers}

    def read(name: str) -> bytes:
        return bytes(controller.GetBufferData(named[f"Spindrift {name}"], 0, 0))

    if "Spindrift particles" not in named:
        sys.exit("error: the capture has no particle buffer; a stateless source keeps none")
    rows: list[list[float]] = []
    if "Spindrift live mask" in named:
        mask = read("live mask")
        for slot, (x, y, z, age, vx, vy, vz, _) in enumerate(struct.iter_unpack("<7fI", read("particles"))):
            if mask[slot // 8] >> slot % 8 & 1 and age < DEAD_AGE:
                rows.append([slot, x, y, z, vx, vy, vz, age])
    else:
        for slot, (*motion, clock) in enumerate(struct.iter_unpack("<6eI", read("particles"))):
            if clock & STREAM_TICKS:
                rows.append([slot, *motion, 1 - (clock & STREAM_TICKS) / STREAM_TICKS])
    return rows


def show(report: dict[str, Any]) -> None:
    for found in report["passes"]:
        print(f"{found['event']:5}  {found['label']}")
        for work in found["work"]:
            size = "groups" if "groups" in work else "vertices"
            print(f"{work['event']:5}      {' x '.join(map(str, work[size]))} {size}  {json.dumps(work['push'])}")
    if "particles" in report:
        print("\n" + ",".join(COLUMNS))
        for row in report["particles"]:
            print(",".join(f"{value:.9g}" for value in row))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("capture", help="an .rdc file")
    parser.add_argument(
        "--particles",
        metavar="EVENT",
        type=int,
        help="also prints the live particles after this event. A stream's positions count from its"
        " reference point, and its age is a share of its life",
    )
    parser.add_argument("--json", action="store_true", help="prints JSON")
    args = parser.parse_args()

    rd.InitialiseReplay(rd.GlobalEnvironment(), [])
    capture = rd.OpenCaptureFile()
    result = capture.OpenFile(args.capture, "", None)
    if result.OK():
        result, controller = capture.OpenCapture(rd.ReplayOptions(), None)
    if not result.OK():
        sys.exit(f"error: cannot replay {args.capture}: {result.Message()}")
    report: dict[str, Any] = {"passes": list(passes(controller))}
    if args.particles is not None:
        report["particles"] = particles(controller, args.particles)
    controller.Shutdown()
    capture.Shutdown()
    rd.ShutdownReplay()
    if args.json:
        print(json.dumps(report))
    else:
        show(report)


if __name__ == "__main__":
    main()
