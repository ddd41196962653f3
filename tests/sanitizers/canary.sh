#!/bin/bash
# SPDX-License-Identifier: LGPL-2.1-or-later
# canary.sh PROGRAM FAULT REPORT: passes if the fault fails the program with that report.
if output=$(GST_CHECKS=$2 "$1" 2>&1) || [[ $output != *"$3"* ]]; then
  echo "The fault \"$2\" was not reported as \"$3\": $output" >&2
  exit 1
fi
