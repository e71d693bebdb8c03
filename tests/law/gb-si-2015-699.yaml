# Written from the text of the Regulations, to show that the language can say them. It is not shipped.
title: Guaranteed standards of supply restoration and notice in Great Britain
country: Great Britain
citation: The Electricity (Standards of Performance) Regulations 2015 (SI 2015/699), regulations 5 to 10 and 12, as of 2016-01-01
in_force: {since: 2015-04-01}
period: year
year_starts: April
money: {currency: GBP}
imports: [causes]
notes:
  - Amounts that must be claimed are given as if they were. Later amendments of the sums are not applied.
  - Fuses (regulation 11), complaints, appointments and late payments are not interruptions of the log.
  - The text sets the three minutes of regulation 10(2)(a) for that regulation alone. Here they hold for all.
  - Regulation 10(3)(e) is read as leaving out the interruptions that earn a payment under regulations 5 to 8.

attributes:
  domestic: {of: customer, type: boolean}
  weather: {of: interruption, choices: [normal, category_1, category_2, category_3], otherwise: normal}
  rota: {of: interruption, type: boolean, otherwise: false, title: Rota disconnection}
  exempt: {of: interruption, type: boolean, otherwise: false, title: A circumstance of regulation 9 applies}
  storm_customers: {of: interruption, title: All the customers whom the category 3 weather interrupted}
  notified_on: {of: interruption, type: date}
  notified_for: {of: interruption, type: date, otherwise: start_date, title: The day stated in the notice}

inputs:
  distributor: {choices: [ENWL, NPGN, NPGY, WMID, EMID, SWALES, SWEST, LPN, SPN, EPN, SPD, SPMW, SSEH, SSES]}

parameters:
  restoration:
    value:
      normal: {hours: 12, domestic: 75, other: 150, further: 35}
      large: {hours: 24, domestic: 75, other: 150, further: 35}
      category_1: {hours: 24, domestic: 70, other: 70, further: 70}
      category_2: {hours: 48, domestic: 70, other: 70, further: 70}
      category_3: {hours: 48, domestic: 70, other: 70, further: 70}
    ref: Regulations 5 to 7, and Schedule 2, Part 1
    status: primary
  most: {value: {normal: null, large: 300, others: 700}, ref: Regulations 6(2) and 7(4) to (6), status: primary}
  further_hours: {value: 12, ref: Regulation 5(2)(b), status: primary}
  large_event: {value: 5000, ref: Regulation 6(1), status: primary}
  thresholds:
    value:
      ENWL: {category_3: 258000, upper: 442000}
      NPGN: {category_3: 219000, upper: 375000}
      NPGY: {category_3: 431000, upper: 739000}
      WMID: {category_3: 353000, upper: 605000}
      EMID: {category_3: 452000, upper: 775000}
      SWALES: {category_3: 213000, upper: 366000}
      SWEST: {category_3: 283000, upper: 486000}
      LPN: {category_3: 321000, upper: 550000}
      SPN: {category_3: 297000, upper: 509000}
      EPN: {category_3: 559000, upper: 959000}
      SPD: {category_3: 230000, upper: 394000}
      SPMW: {category_3: 175000, upper: 301000}
      SSEH: {category_3: 133000, upper: 228000}
      SSES: {category_3: 402000, upper: 689000}
    ref: Schedule 2, Part 3
    status: primary
  rota_standard: {value: {hours: 24, domestic: 75, other: 150}, ref: Regulation 8 and Schedule 2, status: primary}
  multiple: {value: {times: 4, hours: 3, sum: 75, national: 500000}, ref: Regulation 10 and Schedule 2, status: primary}
  notice: {value: {days: 2, domestic: 30, other: 60}, ref: Regulation 12(4) and Schedule 2, status: primary}

rejoin: {up_to_minutes: 3, gap_counts: true, ref: Regulation 10(2)(a), status: primary}

left_out:
  upstream: {when: "cause in [transmission, generation]", ref: Regulations 5(1) and 10(3)(c) and (d)}
  exempt: {when: exempt, ref: Regulation 9}

definitions:
  standard: >
    weather if weather != "normal" else "large" if event.premises >= large_event else "normal"
  storm_ratio: storm_customers / thresholds[distributor].category_3
  allowed_hours:
    formula: restoration[standard].hours * (storm_ratio * storm_ratio if weather == "category_3" else 1)
    ref: Regulation 7(6)(a)
  is_late: >
    not planned and not rota and hours > allowed_hours
    and not (weather == "category_3" and storm_customers >= thresholds[distributor].upper)
  uncapped: >
    (restoration[standard].domestic if domestic else restoration[standard].other)
    + restoration[standard].further * max(0, ceil((hours - allowed_hours) / further_hours) - 1)
  for_lateness: min(uncapped, most[standard]) if given(most[standard]) else uncapped
  lacks_notice: not given(notified_on) or start_date - notified_on < notice.days or notified_for != start_date

levels:
  event:
    quantities:
      premises: sum(customers_hit, once_per=event)
  customer:
    quantities:
      late_restoration: {formula: "sum(for_lateness, where=is_late)", payment: true, ref: Regulations 5 to 7}
      rota_disconnection:
        formula: count(over=event, where=sum(hours) >= rota_standard.hours) * (rota_standard.domestic if domestic else rota_standard.other)
        where: rota
        payment: true
        ref: Regulation 8
      rota_periods:
        formula: count(over=event, where=multiple.hours <= sum(hours) < rota_standard.hours)
        where: rota
        ref: Regulation 8(4)
      long_interruptions:
        formula: >
          rota_periods + count(where=hours >= multiple.hours and not (planned and given(notified_on))
                                     and not rota and not is_late and event.premises <= multiple.national)
        limit: multiple.times - 1
        ref: Regulation 10
      multiple_interruptions: {formula: multiple.sum if long_interruptions >= multiple.times else 0, payment: true}
      short_notice:
        formula: count(where=planned and lacks_notice) * (notice.domestic if domestic else notice.other)
        payment: true
        ref: Regulation 12(4)

examples:
  - name: In normal weather the first sum is due after 12 hours, and a further one as each 12 hours expire
    working: >
      The data is made up. Supply back at exactly 12 h is in time. 37 h passes 12, 24 and 36 h: 75 + 2 x 35, or 150 + 2 x 35.
      At C, 6 h, 3 min of supply and 6 h are one of 12 h 3 min. 10 days give 75 + 18 x 35, with no cap.
    scenario: &year
      timezone: Europe/London
      period: 2015-04-01..2016-03-31
      inputs: {distributor: SSEH}
      points: [{id: A}, {id: B}, {id: C}, {id: D}]
      customers:
        - {id: a, point: A, domestic: true}
        - {id: b, point: B, domestic: true}
        - {id: shop, point: B, domestic: false}
        - {id: c, point: C, domestic: true}
        - {id: d, point: D, domestic: true}
      interruptions:
        - {point: A, start: 2015-06-01 00:00, duration_min: 720, cause: fault}
        - {point: B, start: 2015-06-01 00:00, duration_min: 2220, cause: fault}
        - {point: C, start: 2015-06-01 00:00, duration_min: 360, cause: fault}
        - {point: C, start: 2015-06-01 06:03, duration_min: 360, cause: fault}
        - {point: D, start: 2015-06-01 00:00, end: 2015-06-11 00:00, cause: fault}
    expect:
      - {level: customer, id: a, late_restoration: 0}
      - {level: customer, id: b, late_restoration: 145}
      - {level: customer, id: shop, late_restoration: 220}
      - {level: customer, id: c, late_restoration: 75}
      - {level: customer, id: d, late_restoration: 705}

  - name: Severe weather allows longer, by the square of its size in category 3, and pays at most 700
    working: >
      Category 1, 37 h: 70 + 70. Category 2, 10 days: 70 + 15 x 70, cut to 700. Category 3 with 199,500 customers, 1.5 times
      the threshold, allows 48 x 2.25 = 108 h, so 121 h gives 70 + 70. At the upper threshold nothing is due.
    scenario:
      <<: *year
      interruptions:
        - {point: A, start: 2015-06-01 00:00, duration_min: 2220, cause: fault, weather: category_1}
        - {point: B, start: 2015-07-01 00:00, end: 2015-07-11 00:00, cause: fault, weather: category_2}
        - {point: C, start: 2015-08-01 00:00, duration_min: 7260, cause: fault, weather: category_3, storm_customers: 199500}
        - {point: D, start: 2015-09-01 00:00, end: 2015-09-11 00:00, cause: fault, weather: category_3, storm_customers: 228000}
    expect:
      - {level: customer, id: a, late_restoration: 140}
      - {level: customer, id: shop, late_restoration: 700}
      - {level: customer, id: c, late_restoration: 140}
      - {level: customer, id: d, late_restoration: 0}

  - name: Rota disconnections add up by event, and four long interruptions from April to March earn one sum
    working: >
      At A, six turns of 4 h are 24 h: 75. At B, two turns of 2 h are one long interruption, and three of 3 h make four.
      At C the fourth falls on 1 April, in the next year. At D it is paid as a late restoration instead.
    scenario:
      <<: *year
      interruptions:
        - {point: A, event: R1, start: 2015-06-01 08:00, duration_min: 240, cause: load_shedding, rota: true, times: 6}
        - {point: B, event: R1, start: 2015-06-01 08:00, duration_min: 120, cause: load_shedding, rota: true, times: 2}
        - {point: B, start: 2016-03-29 08:00, duration_min: 180, cause: fault, times: 3}
        - {point: C, start: 2016-03-29 08:00, duration_min: 180, cause: fault, times: 4}
        - {point: D, start: 2015-09-01 08:00, duration_min: 180, cause: fault, times: 3}
        - {point: D, start: 2015-10-01 08:00, duration_min: 780, cause: fault}
    expect:
      - {level: customer, id: a, rota_disconnection: 75, long_interruptions: 0}
      - {level: customer, id: shop, rota_disconnection: 0, long_interruptions: 4, multiple_interruptions: 75, verdict: violation}
      - {level: customer, id: c, long_interruptions: 3, multiple_interruptions: 0, verdict: compliant}
      - {level: customer, id: d, long_interruptions: 3, late_restoration: 75}

  - name: Planned work needs two days' notice of the right day
    scenario:
      <<: *year
      interruptions:
        - {point: A, start: 2015-06-03 00:30, duration_min: 240, cause: maintenance, notified_on: 2015-06-01}
        - {point: B, start: 2015-06-03 09:00, duration_min: 240, cause: maintenance, notified_on: 2015-06-02}
        - {point: C, start: 2015-06-03 09:00, duration_min: 240, cause: maintenance, notified_on: 2015-05-01, notified_for: 2015-06-02}
        - {point: D, start: 2015-06-03 09:00, duration_min: 240, cause: maintenance}
    expect:
      - {level: customer, id: a, short_notice: 0, long_interruptions: 0}
      - {level: customer, id: b, short_notice: 30}
      - {level: customer, id: shop, short_notice: 60}
      - {level: customer, id: c, short_notice: 30}
      - {level: customer, id: d, short_notice: 30, long_interruptions: 1}
