# Made-up demand for 23 languages, shaped like Table 1 of the thesis.
synthetic: true
