"""A lower bound on the objective of every plan. A plan is proven optimal when no other has a bound below its value.

After a fault, a load is without supply unless some device on the path between the two has opened, and the load's side
of that device has a source. Each combination of fault, load and time is therefore a row of a weighted covering
problem, whose columns are the options of a plan. That problem is a relaxation of the restoration model: it gives the
same value on most networks, and a lower one on the rest.

- `blocks` divides the network at every existing and candidate device, and pairs the faults with the loads.
- `intervals` divides an interruption into times during which the same equipment has operated.
- `backup_sources` lists the ties and generators, and the states of those that may fail.
- `device_classes` groups the options that act alike, and finds the paths on which each group restores a load.
- `loops` finds the further paths that a load needs when the other end of its tie may be interrupted too.
- `terms` and `relaxation` assemble the rows, and `fault_location` adds those of the patrol.
- `covering` evaluates the bound of a plan, and `master` finds the plan with the least bound.
- `relaxation_gaps` names the features of a study for which the bound may lie below the true value.
"""
