"""What users write beside the log, and the store keeps whole: an action, a closed review, a model."""

from dataclasses import dataclass
from typing import Any, ClassVar, Generic, Protocol, Self, TypeVar


class Document(Protocol):
    KIND: ClassVar[str]  # stored, so it stays as it is when the class is renamed

    def to_json(self) -> dict[str, Any]:
        """Strict JSON: no NaN, no infinity."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self: ...


AnyDocument = TypeVar("AnyDocument", bound=Document)


@dataclass(frozen=True)
class Saved(Generic[AnyDocument]):
    """A document as it was read. Its version tells whether someone has changed it since."""

    id: int
    version: int
    value: AnyDocument
