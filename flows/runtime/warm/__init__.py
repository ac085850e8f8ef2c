"""The warm path: a command hands its work to a process that has already imported everything.

`keeper` runs in `osi serve` or `osi dashboard` and keeps a `standby` going. A command's
`hand_over` reaches it through the `door`, and it forks a `job` that stands in for the `caller`.
"""
