format: 1
id: us-ca-go166
title: {en: Restoration after major outages, es: Reposición tras interrupciones mayores}
country: {en: United States (California), es: Estados Unidos (California)}
citation: CPUC General Order 166, “Standard 12”
imports: [causes, inventory-counted]
period: scenario

notes:
  - en: The text that was read is an older revision of the General Order.
    es: El texto leído es una revisión anterior de la General Order.
  - en: A CAIDI above the figure is presumed unreasonable, which the utility may rebut. It is listed as a violation.
    es: Un CAIDI superior al valor se presume irrazonable, y la empresa puede rebatirlo. Se lista como incumplimiento.
  - en: Give all the rows of one storm the same event, and choose a period that holds them all. Mark measured events in the log; where that is not done, every major outage is taken as one.
    es: Dé el mismo evento a todas las filas de un temporal y elija un período que las contenga todas. Marque los eventos medidos en el registro; si no se hace, toda interrupción mayor se toma como tal.

attributes:
  measured_event: {title: {en: Part of a measured event, es: Parte de un evento medido}, of: interruption, type: boolean}

inputs:
  sustained_minutes:
    title: {en: An interruption is sustained when longer than, es: Una interrupción es sostenida si dura más de}
    unit: min
    default: 5
    ref: IEEE Std 1366

parameters:
  large_utility:
    title: {en: Customers from which the standard applies, es: Clientes a partir de los cuales rige la norma}
    value: 150000
    ref: GO 166, “Definitions”, “Standard 12”
    status: primary
  major_share:
    title: {en: Share of customers out at once in a major outage, es: Fracción de clientes sin servicio a la vez en una interrupción mayor}
    titles:
      large: {en: Large utility, es: Empresa grande}
      small: {en: Small utility, es: Empresa pequeña}
    value: {large: 0.10, small: 0.50}
    ref: GO 166, “Definitions”
    status: primary
  reasonable_caidi:
    title: {en: CAIDI presumed reasonable, es: CAIDI que se presume razonable}
    unit: min
    value: 570
    ref: GO 166, “Standard 12”
    status: primary

left_out:
  momentary:
    title: {en: Momentary, es: Momentáneas}
    when: minutes <= sustained_minutes
    ref: GO 166, “Definitions”

definitions:
  share_out:
    title: {en: Greatest share of customers out at once, es: Mayor fracción de clientes sin servicio a la vez}
    formula: at_once(customers_hit) / customers_as_counted
  is_major:
    title: {en: Enough customers are out for a major outage, es: Hay bastantes clientes sin servicio para una interrupción mayor}
    formula: share_out >= (major_share.large if customers_as_counted >= large_utility else major_share.small)

levels:
  system:
    title: {en: System, es: Sistema}
    quantities:
      share_out:
      major_outage:
        title: {en: Had a major outage, es: Tuvo una interrupción mayor}
        formula: is_major
        ref: GO 166, “Definitions”

  event:
    title: {en: Events, es: Eventos}
    quantities:
      share_out:
      major_outage:
        title: {en: Major outage, es: Interrupción mayor}
        formula: is_major
        ref: GO 166, “Definitions”
      measured:
        title: {en: Measured event, es: Evento medido}
        formula: >
          count(where=given(measured_event) and measured_event) > 0 if count(where=given(measured_event)) > 0
          else major_outage
        ref: GO 166, “Standard 12”
      caidi:
        limit: reasonable_caidi / 60
        applies: measured and customers_as_counted >= large_utility
        ref: GO 166, “Standard 12”

examples:
  - name:
      en: A storm is major when a tenth of the customers are out at the same moment
      es: Un temporal es mayor si la décima parte de los clientes está sin servicio a la vez
    working: >
      Storm: 2 x 10,000 of 200,000 overlap, for 9 and 11 hours, so CAIDI is 600 minutes. Gale: the same customers one
      after the other. Flood: exactly 570 minutes.
    scenario:
      timezone: America/Los_Angeles
      period: 2024
      points: [{id: A, feeder: F, customers: 10000}, {id: B, feeder: F, customers: 10000}, {id: C, feeder: G, customers: 180000}]
      interruptions: &storms
        - {event: storm, point: A, start: 2024-01-10 00:00, duration_min: 540, cause: fault}
        - {event: storm, point: B, start: 2024-01-10 08:00, duration_min: 660, cause: fault}
        - {event: gale, point: A, start: 2024-02-10 00:00, duration_min: 720, cause: fault}
        - {event: gale, point: B, start: 2024-02-10 12:00, duration_min: 720, cause: fault}
        - {event: flood, feeder: F, start: 2024-04-10 00:00, duration_min: 570, cause: fault}
    expect:
      - {level: event, id: storm, share_out: 0.1, major_outage: true, caidi: 10, verdict: violation}
      - {level: event, id: gale, share_out: 0.05, major_outage: false, caidi: 12, verdict: null}
      - {level: event, id: flood, caidi: 9.5, verdict: compliant}

  - name:
      en: A small utility is exempt, and needs half its customers out for a major outage
      es: Una empresa pequeña está exenta, y necesita la mitad de sus clientes sin servicio para una interrupción mayor
    scenario:
      timezone: America/Los_Angeles
      period: 2024
      points: [{id: A, feeder: F, customers: 10000}, {id: B, feeder: F, customers: 10000}, {id: C, feeder: G, customers: 20000}]
      interruptions: *storms
    expect:
      - {level: event, id: storm, major_outage: true, verdict: null}
      - {level: event, id: gale, share_out: 0.25, major_outage: false}
