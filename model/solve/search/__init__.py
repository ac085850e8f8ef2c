"""How an optimum is found. `model.solve.solver` is its door."""
