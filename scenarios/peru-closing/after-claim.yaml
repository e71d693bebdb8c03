# The claim has been refused. What the sealed record settled was paid, so the balance is the top-up.
# First make that record beside this file: gridaudit audit scenario.yaml --seal 2024-H1.zip
format: 1
extends: scenario.yaml
name: A Peruvian half-year after its claim (made up)
claims: claims-decided.csv
paid: 2024-H1.zip
