"""The least that a Streamlit page with a chart can cost. `benchmarks.pages` runs it."""

import streamlit as st
from plotly.graph_objects import Figure, Scatter


def page() -> None:
    st.title("Floor")
    power = st.selectbox("Period", range(1, 10))
    st.plotly_chart(Figure(Scatter(y=[x**power for x in range(12)])))


st.navigation([st.Page(page, title=name, url_path=name) for name in ("First", "Second")]).run()
