# Written from the text of the Act, to show that the language can say it. It is not shipped.
title: Interruption compensation under the Swedish Electricity Act
country: Sweden
citation: Ellag (1997:857), chapter 10, sections 10 and 12, as worded by SFS 2010:1269 and 2013:884
period: year
money: {currency: SEK}
notes:
  - A court may reduce an amount (section 13). That is not applied.
  - The Act does not say whether the short returns of supply are part of the period. They are taken to be.

attributes:
  annual_network_cost: {of: customer, title: Estimated annual network cost, unit: SEK}
  longer_than_needed: {of: interruption, type: boolean, otherwise: false, title: The work took longer than it needed to}
  fault_kv: {of: interruption, otherwise: 0, title: Voltage of the network at fault, unit: kV}

inputs:
  price_base_amount: {title: Price base amount of the Social Insurance Code, unit: SEK, ref: "10:12"}

parameters:
  shortest: {value: 12, unit: h, ref: "10:10, first paragraph", status: primary}
  day: {value: 24, unit: h, ref: "10:12", status: primary}
  of_cost: {value: {first: 0.125, further: 0.25, most: 3}, ref: "10:12", status: primary}
  least: {value: {of_base_amount: 0.02, rounded_up_to: 100}, ref: "10:12", status: primary}
  grid_kv: {value: 220, unit: kV, ref: "10:10, point 4", status: primary}

rejoin: {under_minutes: 120, gap_counts: true, across_causes: true, ref: "10:12, first paragraph", status: primary}

left_out:
  negligence: {when: cause == "customer", ref: "10:10, point 1"}
  safety_work: {when: "cause in [maintenance, expansion, public_safety] and not longer_than_needed", ref: "10:10, point 2"}
  beyond_control: {when: cause == "force_majeure", ref: "10:10, point 3"}
  national_grid: {when: fault_kv >= grid_kv, ref: "10:10, point 4"}

definitions:
  further_days: max(0, ceil((hours - day) / day))
  for_one_period:
    formula: >
      min(of_cost.most * annual_network_cost,
          max(of_cost.first * annual_network_cost, minimum) + further_days * max(of_cost.further * annual_network_cost, minimum))
    ref: "10:12"

levels:
  customer:
    quantities:
      periods: {formula: count(where=hours >= shortest), limit: 0, ref: "10:10"}
      minimum: ceil(least.of_base_amount * price_base_amount / least.rounded_up_to) * least.rounded_up_to
      compensation: {formula: "sum(for_one_period, where=hours >= shortest)", payment: true, ref: "10:12"}

examples:
  - name: Twelve hours earn an eighth of the cost, and each day begun after the first a quarter
    working: >
      The figures are made up. 2% of 57,300 is 1,146, rounded up to 1,200. For a cost of 20,000, 12 h and 24 h give 2,500,
      24 h 1 min gives 7,500, and 49 h gives 12,500. For a cost of 4,000 each step is the minimum: 3 x 1,200.
    scenario: &year
      timezone: Europe/Stockholm
      period: 2024
      inputs: {price_base_amount: 57300}
      points: [{id: A}, {id: B}, {id: C}, {id: D}, {id: E}]
      customers:
        - {id: a, point: A, annual_network_cost: 20000}
        - {id: b, point: B, annual_network_cost: 20000}
        - {id: c, point: C, annual_network_cost: 20000}
        - {id: d, point: D, annual_network_cost: 20000}
        - {id: small, point: D, annual_network_cost: 4000}
        - {id: e, point: E, annual_network_cost: 20000}
      interruptions:
        - {point: A, start: 2024-01-10 00:00, duration_min: 720, cause: fault}
        - {point: B, start: 2024-01-10 00:00, duration_min: 1440, cause: fault}
        - {point: C, start: 2024-01-10 00:00, duration_min: 1441, cause: fault}
        - {point: D, start: 2024-01-10 00:00, duration_min: 2940, cause: fault}
        - {point: E, start: 2024-01-10 00:00, duration_min: 719, cause: fault}
    expect:
      - {level: customer, id: a, minimum: 1200, compensation: 2500, verdict: violation}
      - {level: customer, id: b, compensation: 2500}
      - {level: customer, id: c, compensation: 7500}
      - {level: customer, id: d, compensation: 12500}
      - {level: customer, id: small, compensation: 3600}
      - {level: customer, id: e, compensation: 0, verdict: compliant}

  - name: A period ends only when supply has held for two hours, and pays at most three times the cost
    working: >
      At A, 7 h, 119 min of supply and 4 h are one period of 12 h 59 min. At B supply held for two hours, so neither reaches 12 h.
      At C, 14 days would give 2,500 + 13 x 5,000, cut to 60,000, and a second period adds 2,500.
    scenario:
      <<: *year
      interruptions:
        - {point: A, start: 2024-01-10 00:00, duration_min: 420, cause: fault}
        - {point: A, start: 2024-01-10 08:59, duration_min: 240, cause: third_party}
        - {point: B, start: 2024-01-10 00:00, duration_min: 420, cause: fault}
        - {point: B, start: 2024-01-10 09:00, duration_min: 420, cause: fault}
        - {point: C, start: 2024-01-10 00:00, end: 2024-01-24 00:00, cause: fault}
        - {point: C, start: 2024-06-10 00:00, duration_min: 720, cause: fault}
    expect:
      - {level: customer, id: a, periods: 1, compensation: 2500}
      - {level: customer, id: b, periods: 0, compensation: 0}
      - {level: customer, id: c, periods: 2, compensation: 62500}

  - name: Four circumstances earn nothing, but work that took longer than it needed to does
    scenario:
      <<: *year
      interruptions:
        - {point: A, start: 2024-01-10 00:00, duration_min: 900, cause: customer}
        - {point: A, start: 2024-02-10 00:00, duration_min: 900, cause: maintenance}
        - {point: A, start: 2024-03-10 00:00, duration_min: 900, cause: force_majeure}
        - {point: A, start: 2024-04-10 00:00, duration_min: 900, cause: transmission, fault_kv: 220}
        - {point: B, start: 2024-04-10 00:00, duration_min: 900, cause: transmission, fault_kv: 130}
        - {point: C, start: 2024-02-10 00:00, duration_min: 900, cause: maintenance, longer_than_needed: true}
    expect:
      - {level: customer, id: a, compensation: 0}
      - {level: customer, id: b, compensation: 2500}
      - {level: customer, id: c, compensation: 2500}
