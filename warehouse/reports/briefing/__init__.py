"""Leadership's questions and their answers, which the Savings page and the brief both draw."""
