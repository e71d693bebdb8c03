# Every name and figure here is made up. The half-year is closed while a claim of force majeure is still pending.
format: 1
extends: peru
name: Closing a Peruvian half-year (made up)
description: The made-up Peruvian network, with holders, localities, a pending claim and bills in soles.
billing: {currency: PEN, exchange_rates: {USD: 3.837}, columns: [Titular, Dirección]}
points: points.csv
customers: customers.csv
claims: claims.csv
