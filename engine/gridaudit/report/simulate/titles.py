"""What a reader calls the tables, rows and columns of a simulation."""

from gridaudit.model.messages import msg

STATISTICS = {
    "mean": msg("Mean"),
    "stderr": msg("Std. error"),
    "p05": msg("P5"),
    "p50": msg("Median"),
    "p95": msg("P95"),
}
SIMULATION_TABLES = {
    "system": msg("Continuity indices"),
    "years": msg("Simulated years"),
    "regulations": msg("Regulations"),
    "limit-risks": msg("Risk by limit"),
    "compensation-percentiles": msg("Percentiles"),
}
SIMULATION_COLUMNS = {
    "violation_probability": msg("Probability of a violation"),
    "violation_probability_at_least": msg("Probability of a violation, at least"),
    "payment_probability": msg("Probability of a payment"),
    "compensation": msg("Compensation"),
    "compensation_stderr": msg("Compensation, standard error"),
    "compensation_p05": msg("Compensation, percentile {percent}", percent=5),
    "compensation_p50": msg("Compensation, percentile {percent}", percent=50),
    "compensation_p95": msg("Compensation, percentile {percent}", percent=95),
    "compensation_p99": msg("Compensation, percentile {percent}", percent=99),
    "compensation_at_least": msg("Mean compensation, at least"),
    "compensation_p95_at_least": msg("Compensation, percentile 95, at least"),
    "rule": msg("Quantity"),
    "violations": msg("Mean number of violations"),
    "most_at_risk": msg("Most at risk"),
    "most_at_risk_period": msg("Its period"),
    "most_at_risk_probability": msg("Its probability"),
    "ref": msg("Reference"),
    "needs": msg("Missing data"),
}
LIMIT_PROBABILITY = msg("Probability of exceeding the limit: {quantity}")
