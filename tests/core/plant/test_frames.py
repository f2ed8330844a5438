import numpy as np
import pandas as pd
import pytest

from core.frames import rows_at
from core.plant import equipment_frame
from core.plant.equipment import ancestors, in_tree_order


@pytest.mark.parametrize("positions", [[], [4], [5, 0, 3, 0, 2]])
def test_rows_of_a_table_in_chunks_are_those_of_iloc(positions):
    parts = (["a", None], ["c"], ["d", "e", "f"])
    table = pd.concat([pd.DataFrame({"text": pd.array(part, "str"), "number": 1.5}) for part in parts])
    pd.testing.assert_frame_equal(rows_at(table, np.array(positions, np.int64)), table.iloc[positions])


def test_tree_order_and_ancestors():
    register = equipment_frame(
        {
            "name": ["Seal", "Press 10", "Oven", "Line", "Press 2", "Works"],
            "level": ["sub_assembly", "machine", "machine", "line", "machine", "site"],
            "parent": ["Press 2", "Line", None, "Works", "Line", None],
        }
    )
    ordered, depths = in_tree_order(register)
    assert ordered.index.tolist() == ["Oven", "Works", "Line", "Press 2", "Seal", "Press 10"]
    assert depths == [0, 0, 1, 2, 3, 2]
    assert ancestors(register, "site").dropna().to_dict() == dict.fromkeys(
        register.index.drop("Oven"), "Works"
    )
