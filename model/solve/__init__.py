"""The Pyomo formulation and the solve chain. Nothing else in `model` imports Pyomo."""
