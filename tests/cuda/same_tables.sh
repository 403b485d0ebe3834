#!/usr/bin/env bash
# The program itself prints the 1974 tables through --backend cuda as it does through the reference.
set -euo pipefail
for table in configs/table-1.json configs/table-2.json; do
  on_gpu=$("$1" run "$table" --backend cuda)
  echo "$on_gpu"
  diff <(echo "$on_gpu") <("$1" run "$table" --backend reference)
done
