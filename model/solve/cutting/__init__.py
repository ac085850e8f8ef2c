"""Fitting languages into limits: their shares of a ceiling, and the demand that is left out."""
