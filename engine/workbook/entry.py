"""One analysis, as the workbook reports it."""

from dataclasses import dataclass
from functools import cached_property

from engine.report.report import Report, Result
from engine.settings import Settings


@dataclass(frozen=True, eq=False)
class Entry:
    name: str
    settings: Settings
    result: Result

    @cached_property
    def report(self) -> Report:
        return self.result.report()
