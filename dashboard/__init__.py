"""The Streamlit app over the warehouse."""

import model.moved  # noqa: F401
