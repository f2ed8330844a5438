"""What the page shows lives in its address, so that a link opens the same view."""

import streamlit as st

_NAMES = ("lang", "demo", "period", "scope", "asset")


def _memory() -> dict[str, str]:
    return st.session_state.setdefault("address", {})


def carry_over() -> None:
    """Streamlit empties the address on each change of page; this puts it back."""
    for name in _NAMES:
        put(name, get(name))


def get(name: str) -> str | None:
    return st.query_params.get(name) or _memory().get(name)


def put(name: str, value: str | None) -> None:
    if value is None:
        _memory().pop(name, None)
        if name in st.query_params:
            del st.query_params[name]
    else:
        _memory()[name] = value
        if st.query_params.get(name) != value:
            st.query_params[name] = value
