"""The little that the theme cannot set."""

import json

import streamlit as st

from core.messages import message
from dashboard.ui.text import plain

_STYLE = """
[data-testid="stMainBlockContainer"] { padding: 2.6rem 2.2rem 4rem; max-width: 1700px; }
[class*="st-key-tile-"] { padding: 0.7rem 0.9rem 0.2rem; }
[class*="st-key-tile-"] [data-testid="stMetricValue"] { font-size: 1.9rem; font-weight: 600; }
.st-key-formula [data-testid="stMetricValue"] { font-size: 1.5rem; }
.st-key-drop-zone [data-testid="stFileUploaderDropzone"] {
  min-height: 6rem; align-items: center; border: 2px dashed #8899aa66;
}
/* The uploader's own words are always English, so they are replaced. */
[data-testid="stFileUploaderDropzoneInstructions"] * { display: none; }
[data-testid="stFileUploaderDropzoneInstructions"]::after { content: DROP; opacity: 0.7; }
[data-testid="stFileUploaderDropzone"] button p { font-size: 0; }
[data-testid="stFileUploaderDropzone"] button p::after { content: BROWSE; font-size: 1rem; }
"""


def apply_style() -> None:
    words = {"DROP": message("or drop it here"), "BROWSE": message("Choose a file")}
    style = _STYLE
    for mark, sentence in words.items():
        style = style.replace(mark, json.dumps(plain(sentence), ensure_ascii=False))
    st.html(f"<style>{style}</style>")
