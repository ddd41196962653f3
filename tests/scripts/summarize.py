#!/usr/bin/env python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Counts the test cases in Meson's testlog.json files and in TAP files; fails if one did."""

import json
import re
import sys
from collections import Counter
from pathlib import Path

TAP_CASE = re.compile(r"^(not )?ok\b(.*)$", re.MULTILINE)
TAP_PLAN = re.compile(r"^1\.\.\d+", re.MULTILINE)
TAP_SKIP = re.compile(r"#\s*(SKIP|TODO)", re.IGNORECASE)
GST_CHECK = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)", re.MULTILINE)


def count_cases(output: str) -> Counter[str]:
    cases: Counter[str] = Counter()
    for negated, description in TAP_CASE.findall(output):
        cases["skipped" if TAP_SKIP.search(description) else "failed" if negated else "passed"] += 1
    for checks, failures, errors in GST_CHECK.findall(output):
        failed = int(failures) + int(errors)
        cases.update(passed=int(checks) - failed, failed=failed)
    return cases


def count_program(result: str, output: str) -> Counter[str]:
    """A program that lists no cases is one; one that crashes or times out adds a failure."""
    cases = count_cases(output)
    verdict = {"OK": "passed", "SKIP": "skipped"}.get(result, "failed")
    if not any(cases.values()) or (verdict == "failed" and not cases["failed"]):
        cases[verdict] += 1
    return cases


def read_log(log: Path) -> dict[str, Counter[str]]:
    text = log.read_text(errors="replace") if log.exists() else ""
    if not text:
        return {"nothing ran": Counter(failed=1)}
    if log.suffix == ".tap":
        return {log.stem: count_program("OK" if TAP_PLAN.search(text) else "FAIL", text)}
    tests = map(json.loads, text.splitlines())
    return {test["name"]: count_program(test["result"], test["stdout"] or "") for test in tests}


def main() -> int:
    total: Counter[str] = Counter()
    for log in sys.argv[1:]:
        for name, cases in read_log(Path(log)).items():
            total.update(cases)
            if cases["failed"]:
                print(f"FAILED: {name} ({log})")
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
    return 1 if total["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
