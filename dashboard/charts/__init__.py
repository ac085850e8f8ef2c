"""Chart builders. Each turns rows of a view into a Vega-Lite specification."""
