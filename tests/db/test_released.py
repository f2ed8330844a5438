"""What users stored with any release opens whole. `released/` holds a store of each schema."""

import json
import sqlite3
from contextlib import closing

import pytest

from core.fmeca import Fmeca
from core.ledger import build_ledger, kpis
from core.life.decisions.given import Given
from core.review import Action
from core.review.closing import ClosedReview
from core.review.follow_up import Notes
from core.review.subject import ReviewSettings
from core.systems import Model
from db import Store, versions
from tests.command import assert_holds
from tests.db.contents import PASSWORD
from tests.db.released.save import FOLDER

DOCUMENTS = {kind.KIND: kind for kind in (Action, ClosedReview, Fmeca, Given, Model, Notes, ReviewSettings)}


def test_current_schema_has_a_saved_store():
    assert (FOLDER / f"{versions.known()[0]}.sql").exists(), "run `python -m tests.db.released.save`"


@pytest.mark.parametrize("saved", sorted(FOLDER.glob("*.sql")), ids=lambda path: path.stem)
def test_released_store_opens_whole(saved, store, tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "released.sqlite")) as old:
        old.executescript(saved.read_text(encoding="utf-8"))
        papers = old.execute("SELECT id, kind, content FROM documents").fetchall()
        (entries,) = old.execute("SELECT count(*) FROM journal").fetchone()
    store.restore(path)
    with closing(Store(path)) as opened:
        for each in (opened, store):
            figures = json.loads(kpis(build_ledger(each.plant())).to_json(orient="records"))
            assert_holds(json.loads(saved.with_suffix(".json").read_text()), figures, 1e-9)
            for number, kind, content in papers:
                (paper,) = (paper for paper in each.documents(DOCUMENTS[kind]) if paper.id == number)
                assert json.loads(json.dumps(paper.value.to_json())).items() >= json.loads(content).items()
            assert each.documents(ClosedReview)[0].value.review.now["failures"] == 3
            assert each.accounts.holder(each.accounts.sign_in("chief", PASSWORD, ""))
        assert len(opened.journal()) == entries
        assert opened.set_aside(1)["row"].tolist() == [7]
        opened.take_back(opened.settled()[0].id)
        for past in opened.imports():
            opened.undo_import(past.id)
        assert opened.imported()["asset"].tolist() == ["007"]  # the row typed in
