"""What the importer has to tell and to ask, gathered as it reads."""

from dataclasses import dataclass, field

from engine.importing.options import Question
from engine.text import listed


@dataclass(frozen=True)
class Skipped:
    where: str
    reason: str
    bad: bool = False  # it looks like data that was meant to be used, not like a note or a blank result


@dataclass
class Findings:
    skipped: list[Skipped] = field(default_factory=list)
    questions: dict[tuple[str, str], Question] = field(default_factory=dict)
    _warnings: dict[str, list[str]] = field(default_factory=dict)

    def warn(self, text: str, item: str = "") -> None:
        """Warnings with the same text become one, whose "{items}" lists their items."""
        items = self._warnings.setdefault(text, [])
        if item:
            items.append(item)

    def ask(self, question: Question) -> None:
        self.questions.setdefault((question.topic, question.subject), question)

    def skip(self, where: str, reason: str, bad: bool = False) -> None:
        self.skipped.append(Skipped(where, reason, bad))

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(
            text.replace("{items}", listed(list(dict.fromkeys(items)), most=8))
            for text, items in self._warnings.items()
        )
