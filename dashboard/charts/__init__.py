"""Plotly figures. They draw what core has computed, and know nothing of Streamlit."""
