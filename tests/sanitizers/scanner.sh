#!/bin/sh
# SPDX-License-Identifier: LGPL-2.1-or-later
# The scanner loads every plugin of the system, whose faults are not ours to report.
LD_PRELOAD=$PRISM_PRELOAD ASAN_OPTIONS=detect_leaks=0 TSAN_OPTIONS=report_bugs=0 GST_TRACERS='' \
  exec "$PRISM_SCANNER" "$@"
