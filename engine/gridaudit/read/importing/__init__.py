"""From another tool's model of a circuit to the tables of a scenario.

A reader (`read.opendss`, `read.pandapower`) describes the model as a `CircuitModel`. All that follows is common to
them: `phases` finds what has supply, `radial` the sections and ties, `feeders` where feeders start, and `devices`,
`points` and `tables` write the rows. Where a scenario cannot say a thing, the worse is assumed and listed.
"""
