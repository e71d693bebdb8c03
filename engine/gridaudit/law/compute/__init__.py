"""Works out a regulation's formulas on a ledger, a whole column at a time and exact to the cent.

The modules are best read in this order.

What a column is
    values            `Value`: a column of numbers, conditions or texts, and the operations on it
    grain             whom its rows stand for: everyone, each class of customers, or each entity
    numbers           its arithmetic, whose comparisons and roundings equal those of fractions; also `grouped_numbers`
    uncertainty       in which direction each row may be wrong; `needs` says for want of what
How a formula becomes a column
    evaluator         `Scope.value` walks the formula, and asks its scope for names and aggregates
    parameter_tables  the figure of a regulation's table that applies to each row
    scopes            the scopes of one control period: the entities of each level, and their days and events
    days_and_events   the rows of the latter
    history           the quantities of earlier control periods
What the inventory says
    entities          `EntityIndex`: the entities of each level and the supplies that make them; see also `grouping`
    attributes        the attributes of points and customers
    load_and_energy   their customers, kVA, load and energy
    inventory_values  all of these for the entities of any level
What the ledger says
    interruptions     the scopes whose rows are interruptions, alone or each paired with an entity that it hit
    pairing           which interruptions count, and for which entities
    aggregates        `sum`, `count` and the rest: from those pairs to one value for each entity
In and out
    columns           from the scenario's tables to values, and from values to the tables of the results
"""
