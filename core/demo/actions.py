"""The demo plant's actions, about the machines that its simulated log makes the worst."""

from datetime import datetime, timedelta

from core.demo.model import Say
from core.documents import Document
from core.messages import Message, message
from core.plant import Plant
from core.review import Action

_MECHANICS, _PLANNER, _STORES = message("Mechanical team"), message("Planner"), message("Stores")
_WHYS = (
    message("The same part keeps failing"),
    message("It runs out of alignment"),
    message("Alignment is not checked after a repair"),
    message("The work order has no step for it"),
)


def demo_actions(plant: Plant, now: datetime, say: Say) -> list[Document]:
    log, today = plant.interventions, now.date()
    recent = log[(log["down_start"] > now - timedelta(days=365)) & log["component"].notna()]
    worst = recent.groupby(["asset", "component"]).size().sort_values(ascending=False, kind="stable")
    parts = worst.reset_index().drop_duplicates("asset").itertuples(index=False)

    def action(title: Message, owner: Message, age: int, due_in: int, status: str, *whys: Message) -> Action:
        """On the next of the worst machines; `age` and `due_in` are days."""
        asset, component, _failures = next(parts)
        due = today + timedelta(days=due_in)
        return Action(
            say(Message(title.text, {"component": component})),
            today - timedelta(days=age),
            asset,
            say(owner),
            due,
            status,
            ended=due if status == "done" else None,
            whys=tuple(map(say, whys)),
        )

    return [
        action(message("{component}: add an alignment check"), _MECHANICS, 170, -150, "done", *_WHYS),
        action(message("{component}: fit a guard against dirt"), _MECHANICS, 35, -16, "done"),
        action(message("{component}: keep a spare at the line"), _STORES, 28, -4, "in_progress"),
        action(message("{component}: find why it fails so often"), _PLANNER, 14, 10, "open"),
    ]
