"""The name under which the Excel add-in calls its ribbon's actions.

It is written into every installed add-in, which outlives an upgrade of this package. So this module keeps its name,
and each action keeps its own and its first arguments.
"""

from xlthermal.hosts.excel.actions import (
    calculate_in,
    finish,
    is_as_sent,
    note_cell,
    open_viewer,
    ready,
    remarks,
    run_record,
    start,
    start_fit,
    start_study,
    template_file,
    version,
    wait,
)

__all__ = [
    "calculate_in",
    "finish",
    "is_as_sent",
    "note_cell",
    "open_viewer",
    "ready",
    "remarks",
    "run_record",
    "start",
    "start_fit",
    "start_study",
    "template_file",
    "version",
    "wait",
]
