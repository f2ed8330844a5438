"""A rule, in words."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from core.history import Rule
from core.messages import Message, message
from core.plant.interventions import FLAGS
from dashboard import words

TESTS = {"contains": message("contains"), "is": message("is")}
JOINS = {False: message("or"), True: message("and")}


def value_names(field: str) -> Mapping[Any, Message]:
    return words.YES_NO if field in FLAGS else words.VALUES.get(field, {})


def condition_of(rule: Rule) -> Message:
    def joined(first: Message, second: Message) -> Message:
        return Message(
            "{first} {join} {second}", {"first": first, "join": JOINS[rule.needs_all], "second": second}
        )

    tests = (
        message(
            "{field} {test} “{text}”", field=words.FIELDS[each.field], test=TESTS[each.test], text=each.text
        )
        for each in rule.conditions
    )
    return reduce(joined, tests)


def outcome_of(rule: Rule) -> Message:
    value = value_names(rule.field).get(rule.value, rule.value)
    return message("{label}: {value}", label=words.FIELDS[rule.field], value=value)
