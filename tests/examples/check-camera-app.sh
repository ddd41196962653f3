#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# Runs the example application on the virtual camera: its white bar gets 20 codes brighter.
set -euo pipefail

output=$("$1" virtual)
echo "$output"
grep -qx '640x360, first pixel 191 191 191' <<< "$output"
grep -qx '640x360, first pixel 211 211 211' <<< "$output"
