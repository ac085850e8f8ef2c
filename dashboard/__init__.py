"""The Streamlit app over the warehouse."""
