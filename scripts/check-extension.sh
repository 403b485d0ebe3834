#!/usr/bin/env bash
# Builds the equation that docs/extending.md adds, and runs it on all back ends.
source "$(dirname "$0")/setup.sh"

install_test_tools
configure_with_tests
build build extended_program ptx_stand_in

config=build/tests/extension/cubic.json
cat >"$config" <<'END'
{"equation": "cubic", "riemann": {"left": {"u": 1}, "right": {"u": -1}}, "t_end": 0.2, "cells": 200,
 "scheme": ["hybrid", "muscl"], "save_fields": true}
END
for backend in reference cpu cuda; do
  tests/cuda/on_device.sh build/shocksweep build/tests/stand-in \
    build/tests/extension/extended_program run "$config" --backend "$backend" -o "${config%.json}-$backend.jsonl" --force
done
build/venv/bin/python - "${config%.json}" <<'END'
import json, sys

rows = [[json.loads(line) for line in open(f"{sys.argv[1]}-{name}.jsonl")] for name in ("reference", "cpu", "cuda")]
assert all([row["fields"] for row in other] == [row["fields"] for row in rows[0]] for other in rows)
# The tangent from u = 1 touches at -1/2, so the shock runs at 1/4.
muscl = rows[0][1]
assert abs(muscl["shock_location"] - 0.55) < 0.005 and abs(muscl["shock_error_cells"]) < 1 and muscl["error_l1"] < 0.01
print("extension: ok")
END
