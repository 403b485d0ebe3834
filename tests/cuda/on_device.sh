#!/usr/bin/env bash
# Runs a command on a real GPU if there is one, else on the PTX interpreter, and says which.
# Usage: on_device.sh SHOCKSWEEP STAND_IN_FOLDER COMMAND...
set -euo pipefail
program=$1 stand_in=$2
shift 2
device() { "$program" list | sed -n '/^Back ends/,$s/^  cuda  *//p'; }
if [[ $(device) == "not available"* ]]; then
  export LD_LIBRARY_PATH=$stand_in${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
fi
echo "CUDA code runs on: $(device)"
exec "$@"
