format: 1
id: es-rd1955
title: {en: Individual and zonal quality of supply, es: Calidad de suministro individual y zonal}
country: {en: Spain, es: España}
citation: Real Decreto 1955/2000, arts. 99-106, y Orden ECO/797/2002
in_force: {since: 2002-04-14}
imports: [causes, power-indices]
period: year
money: {currency: EUR, decimals: 2}

notes:
  - en: The Orden adds twelve monthly indices, each on the power installed at the month's end. A contract that starts or ends in the year has only its own interruptions, against the whole limits. Give each holder its own id.
    es: La Orden suma doce índices mensuales, cada uno con la potencia instalada a fin de mes. Un contrato que empieza o termina en el año tiene solo sus propias interrupciones, frente a los límites enteros. Dé a cada titular su propio id.
  - en: Planned work is taken to have been duly announced. Log work that was not as a fault.
    es: Se supone que los trabajos programados se avisaron debidamente. Registre como avería los que no.
  - en: Log a suspension for non-payment as caused by the customer. Arrears are not set off against the discount, and a medium-voltage customer who causes an incident is not taken out of its kVA.
    es: Registre una suspensión por impago como causada por el cliente. No se compensan las deudas con el descuento, ni se resta de los kVA de una incidencia al cliente de media tensión que la causa.

attributes:
  province: {title: {en: Province, es: Provincia}, type: text}
  municipality: {title: {en: Municipality, es: Municipio}, type: text}
  es_zone:
    title: {en: Zone, es: Zona}
    choices: [urban, semi_urban, rural_concentrated, rural_dispersed]
    titles:
      urban: {en: Urban, es: Urbana}
      semi_urban: {en: Semi-urban, es: Semiurbana}
      rural_concentrated: {en: Concentrated rural, es: Rural concentrada}
      rural_dispersed: {en: Dispersed rural, es: Rural dispersa}
    otherwise: >
      "rural_dispersed" if outside_population_centre
      else "urban" if provincial_capital
      else zone_by_supplies[municipality_supplies]
    ref: RD 1955/2000 art. 99.4
  municipality_supplies:
    title: {en: Supplies in the municipality, es: Suministros del municipio}
    otherwise: >
      total(customers, by=[municipality, province]) if inventory_is_whole_municipality
      else unknown("the supplies in the municipality", "los suministros del municipio")
  provincial_capital: {title: {en: Provincial capital, es: Capital de provincia}, type: boolean, otherwise: false}
  outside_population_centre:
    title: {en: Outside a population centre, es: Fuera de un núcleo de población}
    type: boolean
    otherwise: false
  billed_kw: {title: {en: Mean billed power, es: Potencia media facturada}, of: customer, unit: kW}
  price_per_kwh:
    title: {en: "Price of energy; in the market, of the access tariff", es: "Precio de la energía; en el mercado, el de la tarifa de acceso"}
    of: customer
    unit: EUR/kWh
  annual_bill:
    title: {en: "Annual bill; in the market, for the access tariff", es: "Facturación anual; en el mercado, la de la tarifa de acceso"}
    of: customer
    unit: EUR
  market: {title: {en: Buys in the market, es: Compra en el mercado}, of: customer, type: boolean, otherwise: false}
  annual_market_bill:
    title: {en: Annual bill for energy bought in the market, es: Facturación anual de la energía comprada en el mercado}
    of: customer
    unit: EUR
  annual_energy_term:
    title: {en: "Energy term of the annual bill; if empty, price times energy", es: "Término de energía de la facturación anual; si falta, precio por energía"}
    of: customer
    unit: EUR
    ref: Orden ECO/797/2002, anexo 13.1 y 13.2
  improvement_plan:
    title: {en: In a zone under an authorised improvement plan, es: En una zona con plan de mejora autorizado}
    type: boolean
    otherwise: false
    ref: Orden ECO/797/2002, anexo 12 y 13
  lv_network:
    title: {en: "On the low-voltage network, with the transformer live", es: "En la red de baja tensión, con el transformador en servicio"}
    of: interruption
    type: boolean
    otherwise: false
    ref: Orden ECO/797/2002, anexo 11.1

inputs:
  wholesale_price:
    title: {en: "Mean wholesale price of the year, for market customers", es: "Precio medio anual del mercado, para clientes en el mercado"}
    unit: EUR/kWh
    ref: RD 1955/2000 art. 105.3 b)

switches:
  transmission_counts:
    title: {en: Interruptions that begin in the transmission grid count, es: Cuentan las interrupciones con origen en la red de transporte}
    default: true
    ref: Orden ECO/797/2002, anexo 8, 12 y 13
  zones_answer_for_all_causes:
    title:
      en: Zonal limits apply to the indices with third parties and force majeure included
      es: Los límites zonales se aplican a los índices con terceros y fuerza mayor incluidos
    default: false
    ref: RD 1955/2000 art. 106.3
  inventory_is_whole_municipality:
    title:
      en: Where no zone is given, the customers listed in a municipality are all its supplies
      es: Si no se indica la zona, los clientes listados en un municipio son todos sus suministros
    default: true
    ref: RD 1955/2000 art. 99.4
  gap_starts_new_incident:
    title:
      en: An event counts again after a gap of over ten minutes with nothing out
      es: Una incidencia cuenta de nuevo tras más de diez minutos sin nada interrumpido
    default: false
    ref: Orden ECO/797/2002, anexo 6 y 7
  cap_base:
    title: {en: The discount stops at a tenth of, es: El descuento no supera la décima parte de}
    choices: [whole_bill, energy_term]
    titles:
      whole_bill: {en: "The whole bill, as the decree says", es: "Toda la facturación, según el Real Decreto"}
      energy_term: {en: "The energy term, as the Orden says", es: "El término de energía, según la Orden"}
    default: whole_bill
    ref: RD 1955/2000 art. 105.3; Orden ECO/797/2002, anexo 13.1 y 13.2
  first_year_discounted:
    title: {en: First year whose interruptions are discounted, es: Primer año cuyas interrupciones se descuentan}
    choices: [2004, 2003]
    titles:
      2004: {en: "2004", es: "2004"}
      2003: {en: "2003, credited in 2004", es: "2003, abonado en 2004"}
    default: 2004
    ref: RD 1955/2000 arts. 104.1 y 105.2

parameters:
  shortest_minutes:
    title: {en: Interruptions count when longer than, es: Cuentan las interrupciones de más de}
    unit: min
    value: 3
    ref: RD 1955/2000 arts. 100.5, 104.2
    status: primary
  longest_gap:
    title: {en: Longest gap within one incident, es: Mayor pausa dentro de una incidencia}
    unit: min
    value: 10
    ref: Orden ECO/797/2002, anexo 6 y 7
    status: primary
  zone_by_supplies:
    title: {en: Zone by the supplies in the municipality, es: Zona según los suministros del municipio}
    value:
      from 1: rural_dispersed
      from 200: rural_concentrated
      over 2000: semi_urban
      over 20000: urban
    ref: RD 1955/2000 art. 99.4
    status: primary
  low_voltage:
    title: {en: Limits at low voltage, es: Límites en baja tensión}
    titles:
      n: {en: Interruptions, es: Interrupciones}
      hours: {en: Hours, es: Horas}
    values:
      2002-04-14:
        value:
          urban: {hours: 6, n: 12}
          semi_urban: {hours: 10, n: 15}
          rural_concentrated: {hours: 15, n: 18}
          rural_dispersed: {hours: 20, n: 24}
        ref: RD 1955/2000 art. 104.2 b), redacción original; horas según Correa 2004, 1.2.1
        status: unverified
        statuses:
          urban.hours: secondary
          semi_urban.hours: secondary
          rural_concentrated.hours: secondary
          rural_dispersed.hours: secondary
      2007-01-01:
        value:
          urban: {hours: 5, n: 10}
          semi_urban: {hours: 9, n: 13}
          rural_concentrated: {hours: 14, n: 16}
          rural_dispersed: {hours: 19, n: 22}
        ref: RD 1955/2000 art. 104.2 b), según RD 1634/2006
        status: primary
  medium_voltage:
    title: {en: Limits at medium voltage, es: Límites en media tensión}
    titles:
      n: {en: Interruptions, es: Interrupciones}
      hours: {en: Hours, es: Horas}
    values:
      2002-04-14:
        value:
          urban: {hours: 4, n: 8}
          semi_urban: {hours: 8, n: 12}
          rural_concentrated: {hours: 12, n: 15}
          rural_dispersed: {hours: 16, n: 20}
        ref: RD 1955/2000 art. 104.2 a), redacción original
        status: unverified
      2007-01-01:
        value:
          urban: {hours: 3.5, n: 7}
          semi_urban: {hours: 7, n: 11}
          rural_concentrated: {hours: 11, n: 14}
          rural_dispersed: {hours: 15, n: 19}
        ref: RD 1955/2000 art. 104.2 a), según RD 1634/2006
        status: primary
  zonal:
    title: {en: Zonal limits, es: Límites zonales}
    titles:
      tiepi: {en: TIEPI, es: TIEPI}
      p80: {en: 80th percentile of TIEPI, es: Percentil 80 del TIEPI}
      niepi: {en: NIEPI, es: NIEPI}
    values:
      2002-04-14:
        value:
          urban: {tiepi: 2, p80: 3, niepi: 4}
          semi_urban: {tiepi: 4, p80: 6, niepi: 6}
          rural_concentrated: {tiepi: 8, p80: 12, niepi: 10}
          rural_dispersed: {tiepi: 12, p80: 18, niepi: 15}
        ref: RD 1955/2000 art. 106.3, redacción original
        status: unverified
      2007-01-01:
        value:
          urban: {tiepi: 1.5, p80: 2.5, niepi: 3}
          semi_urban: {tiepi: 3.5, p80: 5, niepi: 5}
          rural_concentrated: {tiepi: 6, p80: 10, niepi: 8}
          rural_dispersed: {tiepi: 9, p80: 15, niepi: 12}
        ref: RD 1955/2000 art. 106.3, según RD 1634/2006
        status: primary
  years_running:
    title: {en: Years running that a municipality may exceed the percentile's limit, es: Años seguidos que un municipio puede superar el límite del percentil}
    value: 2
    ref: RD 1955/2000 art. 106.3
    status: primary
  discount:
    title: {en: Figures of the discount, es: Valores del descuento}
    titles:
      times_price: {en: Times the price, es: Veces el precio}
      number_divisor: {en: Divisor for the number, es: Divisor por número}
      cap: {en: Greatest share of the bill, es: Fracción máxima de la facturación}
    value: {times_price: 5, number_divisor: 8, cap: 0.10}
    ref: RD 1955/2000 art. 105.3
    status: primary
  discounts_due:
    title: {en: "Discounts are due, by the reading of their first year", es: "Hay descuentos, según la lectura de su primer año"}
    titles:
      2004: {en: If it is 2004, es: Si es 2004}
      2003: {en: If it is 2003, es: Si es 2003}
    ref: Deducido de RD 1955/2000 arts. 104.1 y 105.2
    status: primary
    values:
      2002-04-14: {value: {2004: false, 2003: false}}
      2003-01-01: {value: {2004: false, 2003: true}}
      2004-01-01: {value: {2004: true, 2003: true}}

left_out:
  short:
    title: {en: Three minutes or less, es: Tres minutos o menos}
    when: minutes <= shortest_minutes
    ref: RD 1955/2000 art. 104.2
  planned_work:
    title: {en: Planned work, es: Trabajos programados}
    when: planned
    ref: RD 1955/2000 arts. 101.4, 104.2
  third_party:
    title: {en: Third parties, es: Terceros}
    when: cause == "third_party"
    ref: RD 1955/2000 art. 105.8
  force_majeure:
    title: {en: "Force majeure, and orders of the authorities", es: Fuerza mayor y órdenes de la autoridad}
    when: cause in [force_majeure, public_safety]
    ref: RD 1955/2000 art. 105.8; Orden ECO/797/2002, anexo 8
  transmission:
    title: {en: Transmission grid, es: Red de transporte}
    when: cause == "transmission" and not transmission_counts
    ref: Orden ECO/797/2002, anexo 12
  low_voltage_network:
    title: {en: "Low-voltage network, outside TIEPI and NIEPI", es: "Red de baja tensión, fuera del TIEPI y del NIEPI"}
    when: lv_network
    levels: [municipality, zone]
    ref: Orden ECO/797/2002, anexo 11.1

definitions:
  hours_per_kva: {formula: "sum(kva_hit * hours, per_monthly=kva)", ref: "Orden ECO/797/2002, anexo 9", status: primary}
  events_per_kva:
    formula: >
      sum(kva_hit, once_per=event, longest_gap=longest_gap, per_monthly=kva) if gap_starts_new_incident
      else sum(kva_hit, once_per=event, per_monthly=kva)
    ref: Orden ECO/797/2002, anexo 9
    status: primary
  discount_on_energy_term:
    title: {en: "Discount, with one cap on the energy term", es: "Descuento, con un solo tope sobre el término de energía"}
    formula: >
      min(discount_kwh * (price_per_kwh + (wholesale_price if market else 0)),
          discount.cap * (annual_energy_term if given(annual_energy_term) else price_per_kwh * energy_kwh))
    ref: Orden ECO/797/2002, anexo 13.1 y 13.2

levels:
  customer:
    title: {en: Customers, es: Clientes}
    quantities:
      n:
        title: {en: Interruptions, es: Interrupciones}
        formula: distinct(event, longest_gap=longest_gap) if gap_starts_new_incident else distinct(event)
        limit: n_limit
        ref: RD 1955/2000 art. 104.2
      hours:
        title: {en: Hours, es: Horas}
        formula: sum(hours)
        limit: hours_limit
        ref: RD 1955/2000 art. 104.2
      n_limit:
        title: {en: Limit on interruptions, es: Límite de interrupciones}
        formula: >
          low_voltage[es_zone].n if voltage == "lv"
          else medium_voltage[es_zone].n if voltage == "mv"
          else medium_voltage.urban.n
        ref: RD 1955/2000 art. 104.2
        show: false
      hours_limit:
        title: {en: Limit on hours, es: Límite de horas}
        formula: >
          low_voltage[es_zone].hours if voltage == "lv"
          else medium_voltage[es_zone].hours if voltage == "mv"
          else medium_voltage.urban.hours
        unit: h
        ref: RD 1955/2000 art. 104.2
        show: false
      kwh_by_hours:
        title: {en: Energy to discount for the hours, es: Energía a descontar por horas}
        formula: billed_kw * (max(0, hours - hours_limit) * discount.times_price)
        unit: kWh
        ref: RD 1955/2000 art. 105.3 a) 1
        show: false
      kwh_by_number:
        title: {en: Energy to discount for the number, es: Energía a descontar por número}
        formula: billed_kw * (hours * max(0, n - n_limit) / discount.number_divisor)
        unit: kWh
        ref: RD 1955/2000 art. 105.3 a) 2
        show: false
      discount_kwh:
        title: {en: Energy to discount, es: Energía a descontar}
        formula: max(kwh_by_hours, kwh_by_number)
        unit: kWh
        ref: RD 1955/2000 art. 105.3 a)
      compensation:
        title: {en: Discount, es: Descuento}
        formula: >
          0 if discount_kwh == 0 or improvement_plan or not discounts_due[first_year_discounted]
          else discount_on_energy_term if cap_base == "energy_term"
          else min(discount_kwh * price_per_kwh, discount.cap * annual_bill)
          + (min(discount_kwh * wholesale_price, discount.cap * annual_market_bill) if market else 0)
        payment: true
        ref: RD 1955/2000 art. 105.3; Orden ECO/797/2002, anexo 13

  municipality:
    title: {en: Municipalities, es: Municipios}
    split_by: [es_zone, province]
    quantities:
      tiepi: &tiepi
        title: TIEPI
        formula: hours_per_kva
        ref: RD 1955/2000 art. 100.6
      niepi: &niepi
        title: NIEPI
        formula: events_per_kva
        ref: RD 1955/2000 art. 100.8
      tiepi_all_causes: &tiepi-all
        title: {en: TIEPI with third parties and force majeure, es: TIEPI con terceros y fuerza mayor}
        formula: hours_per_kva
        including: [third_party, force_majeure]
      niepi_all_causes: &niepi-all
        title: {en: NIEPI with third parties and force majeure, es: NIEPI con terceros y fuerza mayor}
        formula: events_per_kva
        including: [third_party, force_majeure]
      over_p80:
        title: {en: Hours over the percentile's limit, es: Horas sobre el límite del percentil}
        formula: (tiepi_all_causes if zones_answer_for_all_causes else tiepi) - zonal[es_zone].p80
        show: false
      years_over_p80:
        title: {en: "Years running over the percentile's limit, up to three", es: "Años seguidos sobre el límite del percentil, hasta tres"}
        formula: 0 if over_p80 <= 0 else 1 if earlier(over_p80) <= 0 else 2 if earlier(over_p80, 2) <= 0 else 3
        limit: years_running
        ref: RD 1955/2000 art. 106.3

  zone:
    title: {en: Zones of each province, es: Zonas de cada provincia}
    by: [province, es_zone]
    quantities:
      tiepi:
        <<: *tiepi
        limit: zonal[es_zone].tiepi
        applies: not zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3
      niepi:
        <<: *niepi
        limit: zonal[es_zone].niepi
        applies: not zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3
      tiepi_p80:
        title: {en: 80th percentile of municipal TIEPI, es: Percentil 80 del TIEPI municipal}
        formula: percentile(tiepi, 80, over=municipality)
        limit: zonal[es_zone].p80
        applies: not zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3; Orden ECO/797/2002, anexo 10.3
      tiepi_all_causes:
        <<: *tiepi-all
        limit: zonal[es_zone].tiepi
        applies: zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3
      niepi_all_causes:
        <<: *niepi-all
        limit: zonal[es_zone].niepi
        applies: zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3
      tiepi_p80_all_causes:
        title: {en: 80th percentile with third parties and force majeure, es: Percentil 80 con terceros y fuerza mayor}
        formula: percentile(tiepi_all_causes, 80, over=municipality)
        limit: zonal[es_zone].p80
        applies: zones_answer_for_all_causes
        ref: RD 1955/2000 art. 106.3; Orden ECO/797/2002, anexo 10.3

caveats:
  parted_event:
    when: gap_minutes > longest_gap and not gap_starts_new_incident
    text:
      en: >-
        The rows of some events are parted by over ten minutes with nothing out. Each was counted once, as logged, but the
        Orden begins a new incident there. Give the later rows another event, or set gap_starts_new_incident to true.
      es: >-
        Las filas de algunas incidencias están separadas por más de diez minutos sin nada interrumpido. Cada una se contó
        una vez, como figura en el registro, pero la Orden empieza ahí otra incidencia. Dé otro código a las filas
        posteriores, o ponga gap_starts_new_incident en true.
    ref: Orden ECO/797/2002, anexo 6 y 7

filings:
  tiepi:
    title: {en: TIEPI by municipality and cause, es: TIEPI por municipio y causa}
    ref: Orden ECO/797/2002, anexo 8 y 16
    layout: official
    language: es
    level: municipality
    order: [region, province, municipality, es_zone]
    notes: &index-notes
      - en: The model heads each table with its region and province, which here are the first two columns. It states no number of decimals. The totals include planned work, and the power is that of the year's last day.
        es: El modelo encabeza cada tabla con la comunidad autónoma y la provincia, que aquí son las dos primeras columnas. No indica el número de decimales. Los totales incluyen las programadas, y la potencia es la del último día del año.
      - en: Load shedding is put under generation, and orders of the authorities under force majeure. Planned work is the distributor's unless the log marks it in the column planned_by_transmission. The data must be audited before it is filed.
        es: Los deslastres de carga figuran en generación, y las órdenes de la autoridad, en fuerza mayor. Los trabajos programados son de distribución, salvo que el registro los marque en la columna planned_by_transmission. Los datos deben auditarse antes de presentarlos.
    attributes: &index-attributes
      region: {title: {en: Autonomous community, es: Comunidad Autónoma}, type: text}
      planned_by_transmission:
        title: {en: Planned by the transmission operator, es: Programada por el transportista}
        of: interruption
        type: boolean
        otherwise: false
    columns:
      region:
      province:
      municipality:
      es_zone:
      installed_mva: &installed {title: {en: Installed power (MVA), es: Pot. Ins. (MVA)}, formula: kva / 1000, decimals: 3}
      planned_transmission: &planned-transmission
        group: &planned {en: Planned, es: Programadas}
        title: {en: Transmission, es: Transporte}
        formula: hours_per_kva
        including: &every-cause [planned_work, third_party, force_majeure, transmission]
        where: planned and planned_by_transmission
        decimals: 3
      planned_distribution: &planned-distribution
        <<: *planned-transmission
        title: {en: Distribution, es: Distribución}
        where: planned and not planned_by_transmission
      planned_total: &planned-total {<<: *planned-transmission, title: Total, where: planned}
      by_generation: &by-generation
        <<: *planned-transmission
        group: &unplanned {en: Unplanned, es: Imprevistas}
        title: {en: Generation, es: Generación}
        where: cause in [generation, load_shedding]
      by_transmission: &by-transmission {<<: *by-generation, title: {en: Transmission, es: Transporte}, where: cause == "transmission"}
      by_third_parties: &by-third-parties {<<: *by-generation, title: {en: Third parties, es: Terceros}, where: cause == "third_party"}
      by_force_majeure: &by-force-majeure
        <<: *by-generation
        title: {en: Force majeure, es: Fuerza mayor}
        where: cause in [force_majeure, public_safety]
      by_own_causes: &by-own-causes {<<: *by-generation, title: {en: Own, es: Propias}, where: cause == "fault"}
      all_causes: &all-causes {title: Total, formula: hours_per_kva, including: *every-cause, decimals: 3}

  niepi:
    title: {en: NIEPI by municipality and cause, es: NIEPI por municipio y causa}
    ref: Orden ECO/797/2002, anexo 8 y 16
    layout: official
    language: es
    level: municipality
    order: [region, province, municipality, es_zone]
    notes: *index-notes
    attributes: *index-attributes
    columns:
      region:
      province:
      municipality:
      es_zone:
      installed_mva: *installed
      planned_transmission: {<<: *planned-transmission, formula: events_per_kva}
      planned_distribution: {<<: *planned-distribution, formula: events_per_kva}
      planned_total: {<<: *planned-total, formula: events_per_kva}
      by_generation: {<<: *by-generation, formula: events_per_kva}
      by_transmission: {<<: *by-transmission, formula: events_per_kva}
      by_third_parties: {<<: *by-third-parties, formula: events_per_kva}
      by_force_majeure: {<<: *by-force-majeure, formula: events_per_kva}
      by_own_causes: {<<: *by-own-causes, formula: events_per_kva}
      all_causes: {<<: *all-causes, formula: events_per_kva}

  p80:
    title: {en: 80th percentile of TIEPI by province and zone, es: Percentil 80 del TIEPI por provincia y zona}
    ref: Orden ECO/797/2002, anexo 10
    layout: own
    language: es
    level: zone
    order: [province, es_zone]
    notes:
      - en: The Orden gives the method of the percentile, and no table for it. Each column ranks the municipalities afresh, so the columns do not add up.
        es: La Orden da el método del percentil, pero no una tabla para él. Cada columna ordena de nuevo los municipios, así que las columnas no se suman.
    definitions:
      tiepi_planned: {formula: hours_per_kva, including: *every-cause, where: planned}
      tiepi_generation: {formula: hours_per_kva, including: *every-cause, where: "cause in [generation, load_shedding]"}
      tiepi_transmission: {formula: hours_per_kva, including: *every-cause, where: cause == "transmission"}
      tiepi_third_parties: {formula: hours_per_kva, including: *every-cause, where: cause == "third_party"}
      tiepi_force_majeure: {formula: hours_per_kva, including: *every-cause, where: "cause in [force_majeure, public_safety]"}
      tiepi_own: {formula: hours_per_kva, including: *every-cause, where: cause == "fault"}
      tiepi_total: {formula: hours_per_kva, including: *every-cause}
    columns:
      province:
      es_zone:
      municipalities: {title: {en: Municipalities, es: Municipios}, formula: count(over=municipality), decimals: 0}
      p80_planned:
        group: *planned
        title: Total
        formula: percentile(tiepi_planned, 80, over=municipality)
        decimals: 3
      p80_generation:
        group: *unplanned
        title: {en: Generation, es: Generación}
        formula: percentile(tiepi_generation, 80, over=municipality)
        decimals: 3
      p80_transmission:
        group: *unplanned
        title: {en: Transmission, es: Transporte}
        formula: percentile(tiepi_transmission, 80, over=municipality)
        decimals: 3
      p80_third_parties:
        group: *unplanned
        title: {en: Third parties, es: Terceros}
        formula: percentile(tiepi_third_parties, 80, over=municipality)
        decimals: 3
      p80_force_majeure:
        group: *unplanned
        title: {en: Force majeure, es: Fuerza mayor}
        formula: percentile(tiepi_force_majeure, 80, over=municipality)
        decimals: 3
      p80_own:
        group: *unplanned
        title: {en: Own, es: Propias}
        formula: percentile(tiepi_own, 80, over=municipality)
        decimals: 3
      p80_total:
        title: Total
        formula: percentile(tiepi_total, 80, over=municipality)
        decimals: 3
      judged:
        title: {en: Compared with the limit, es: Comparado con el límite}
        formula: tiepi_p80_all_causes if zones_answer_for_all_causes else tiepi_p80
        decimals: 3
      p80_limit: {title: {en: Limit, es: Límite}, formula: "zonal[es_zone].p80", decimals: 1}

  low_voltage:
    title: {en: Interruptions at low voltage, es: Interrupciones en baja tensión}
    ref: Orden ECO/797/2002, anexo 11.3
    layout: official
    language: es
    level: municipality
    order: [province, es_zone, municipality]
    notes:
      - en: Only the rows that the log marks in the column lv_network are counted, once for each event. Without that column every count is 0.
        es: Solo se cuentan las filas que el registro marca en la columna lv_network, una vez por incidencia. Sin esa columna, todos los recuentos son 0.
    columns:
      province:
      es_zone:
      municipality:
      unplanned_events: &lv-events
        group: {en: Number of interruptions, es: Número de interrupciones}
        title: *unplanned
        formula: distinct(event)
        including: [planned_work, third_party, force_majeure, transmission, low_voltage_network]
        where: lv_network and not planned
        decimals: 0
      planned_events: {<<: *lv-events, title: *planned, where: lv_network and planned}
      all_events: {<<: *lv-events, title: Total, where: lv_network}

letter:
  title: {en: Individual quality of supply, es: Calidad individual de su suministro}
  customer: {en: Supply point (CUPS), es: Punto de suministro (CUPS)}
  amount: {en: Discount on your bill, es: Descuento en su facturación}
  opening:
    en: The number and the duration of your unplanned interruptions in the year are compared with the limits of your zone. If either is exceeded, you get the more favourable of the two discounts, up to a cap.
    es: El número y la duración de sus interrupciones imprevistas del año se comparan con los límites de su zona. Si se supera alguno, se le aplica el más favorable de los dos descuentos, hasta un tope.
  closing:
    en: You need not ask for it. It is applied in the first three months of the next year.
    es: No necesita solicitarlo. Se aplica en los tres primeros meses del año siguiente.
  steps: [kwh_by_hours, kwh_by_number, discount_kwh]

examples:
  - name:
      en: The discount by hours rounds a half cent up, and stops at a tenth of the bill
      es: El descuento por horas redondea medio céntimo hacia arriba, y no supera la décima parte de la facturación
    working: 3.3 x (8 - 5) x 5 x 0.15 = 7.425. With a bill of 50, the cap is 5. At high voltage, 100 x (8 - 3.5) x 5 x 0.1.
    scenario:
      <<: &year {timezone: Europe/Madrid, period: 2024}
      points: &town [{id: T, kva: 400, province: P, municipality: M, es_zone: urban}]
      customers:
        - &home {id: c, point: T, voltage: lv, billed_kw: 3.3, price_per_kwh: 0.15, annual_bill: 900}
        - {<<: *home, id: capped, annual_bill: 50}
        - {id: high, point: T, voltage: hv, billed_kw: 100, price_per_kwh: 0.1, annual_bill: 90000}
      interruptions: &eight-hours [{point: T, start: 2024-02-01 10:00, duration_min: 480, cause: fault}]
    expect:
      - {level: customer, id: c, n: 1, hours: 8, compensation: 7.43, verdict: violation}
      - {level: customer, id: capped, compensation: 5}
      - {level: customer, id: high, compensation: 225}

  - name:
      en: An event in two steps counts once, and three minutes do not count
      es: Una incidencia en dos etapas cuenta una vez, y tres minutos no cuentan
    working: 12 + 1 events and 3 + 1 hours. 3.3 x 4 x 0.15 x (13 - 10) / 8 = 0.7425.
    scenario:
      <<: *year
      points: *town
      customers: [*home]
      interruptions:
        - {point: T, start: 2024-01-10 10:00, duration_min: 15, cause: fault, times: 12}
        - {event: E, point: T, start: 2024-03-01 10:00, duration_min: 20, cause: fault}
        - {event: E, point: T, start: 2024-03-01 10:25, duration_min: 40, cause: fault}
        - {point: T, start: 2024-04-01 10:00, duration_min: 3, cause: fault}
        - {point: T, start: 2024-05-01 10:00, duration_min: 120, cause: third_party}
    expect:
      - {level: customer, id: c, n: 13, hours: 4, compensation: 0.74}
      - {level: zone, id: P/urban, tiepi: 4, niepi: 13, tiepi_all_causes: 6, niepi_all_causes: 14, verdict: violation}

  - name:
      en: A market customer is discounted twice, each time with its own cap
      es: Un cliente en el mercado tiene dos descuentos, cada uno con su tope
    working: 10 x 3 x 5 = 150 kWh. 150 x 0.04 = 6, under its cap; 150 x 0.06 = 9, capped at 8.
    scenario:
      <<: *year
      inputs: {wholesale_price: 0.06}
      points: *town
      customers:
        - {id: c, point: T, voltage: lv, billed_kw: 10, price_per_kwh: 0.04, annual_bill: 300, market: true, annual_market_bill: 80}
      interruptions: *eight-hours
    expect:
      - {level: customer, id: c, compensation: 14}

  - name:
      en: Zones follow from the supplies, and a municipality that spans two has a row for each
      es: Las zonas salen de los suministros, y un municipio que abarca dos tiene una fila por cada una
    working: >
      M has 2,001 supplies, so it is semi-urban but for its outskirts; N has exactly 2,000. The percentile of two
      municipalities is the second.
    scenario:
      <<: *year
      points:
        - {id: A, kva: 300, customers: 1990, province: P, municipality: M}
        - {id: B, kva: 50, customers: 11, province: P, municipality: M, outside_population_centre: true}
        - {id: C, kva: 100, customers: 2000, province: P, municipality: N}
        - {id: D, kva: 100, customers: 5000, province: P, municipality: O}
      interruptions:
        - {point: A, start: 2024-02-01 10:00, duration_min: 120, cause: fault}
        - {point: D, start: 2024-02-01 10:00, duration_min: 240, cause: fault}
    expect:
      - {level: municipality, id: M/semi_urban, tiepi: 2, years_over_p80: 0}
      - {level: municipality, id: M/rural_dispersed, tiepi: 0}
      - {level: zone, id: P/semi_urban, tiepi: 2.5, niepi: 1, tiepi_p80: 4, verdict: compliant}
      - {level: zone, id: P/rural_concentrated, tiepi: 0}

  - name:
      en: A third year running over the percentile's limit is a violation
      es: Un tercer año seguido sobre el límite del percentil es un incumplimiento
    scenario:
      <<: *year
      history_from: 2022-01-01
      points:
        - {id: A, kva: 100, province: P, municipality: M, es_zone: urban}
        - {id: B, kva: 100, province: P, municipality: N, es_zone: urban}
      interruptions:
        - {point: A, start: 2022-02-01 10:00, duration_min: 180, cause: fault, times: 3, every_days: 365}
        - {point: B, start: 2023-02-01 10:00, duration_min: 180, cause: fault, times: 2, every_days: 365}
    expect:
      - {level: municipality, id: M, years_over_p80: 3, verdict: violation}
      - {level: municipality, id: N, years_over_p80: 2, verdict: compliant}

  - name:
      en: Before 2007 the limits were wider
      es: Antes de 2007 los límites eran más amplios
    working: 3.3 x (8 - 6) x 5 x 0.15 = 4.95.
    scenario:
      timezone: Europe/Madrid
      period: 2006
      points: *town
      customers: [*home]
      interruptions: [{point: T, start: 2006-02-01 10:00, duration_min: 480, cause: fault}]
    expect:
      - {level: customer, id: c, compensation: 4.95}

  - name:
      en: The limits bound in 2003, and discounts began in 2004
      es: Los límites regían en 2003, y los descuentos empezaron en 2004
    working: 3.3 x (8 - 6) x 5 x 0.15 = 4.95.
    scenario: &first-years
      timezone: Europe/Madrid
      period: {from: 2002-01-01, to: 2004-12-31}
      points: *town
      customers: [*home]
      interruptions: [{point: T, start: 2002-06-01 10:00, duration_min: 480, cause: fault, times: 3, every_days: 365}]
    expect:
      - {level: customer, id: c, period: 2002, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2003, compensation: 0, verdict: violation}
      - {level: customer, id: c, period: 2004, compensation: 4.95}

  - name:
      en: On the other reading 2003 is discounted too, but never 2002
      es: Con la otra lectura también se descuenta 2003, pero nunca 2002
    scenario: {<<: *first-years, inputs: {first_year_discounted: 2003}}
    expect:
      - {level: customer, id: c, period: 2002, compensation: 0}
      - {level: customer, id: c, period: 2003, compensation: 4.95}
      - {level: customer, id: c, period: 2004, compensation: 4.95}

  - name:
      en: The cap is a tenth of the whole bill
      es: El tope es la décima parte de toda la facturación
    working: 3.3 x (30 - 5) x 5 x 0.15 = 61.875, under 90.
    scenario: &thirty-hours
      <<: *year
      points: *town
      customers:
        - {<<: *home, annual_energy_term: 450}
        - {<<: *home, id: metered, energy_kwh: 2000}
        - {<<: *home, id: buyer, price_per_kwh: 0.04, annual_energy_term: 300, market: true, annual_market_bill: 900}
      interruptions: [{point: T, start: 2024-02-01 10:00, duration_min: 1800, cause: fault}]
    expect:
      - {level: customer, id: c, compensation: 61.88}

  - name:
      en: Or a tenth of its energy term, once only for a market customer
      es: O la décima parte de su término de energía, una sola vez para un cliente en el mercado
    working: A tenth of 450, and of 2000 x 0.15. In the market, 412.5 kWh x (0.04 + 0.06) = 41.25 stops at 30.
    scenario: {<<: *thirty-hours, inputs: {cap_base: energy_term, wholesale_price: 0.06}}
    expect:
      - {level: customer, id: c, compensation: 45}
      - {level: customer, id: metered, compensation: 30}
      - {level: customer, id: buyer, compensation: 30}

  - name:
      en: A low-voltage fault is not in TIEPI, and an improvement plan discounts nothing
      es: Una avería de baja tensión no entra en el TIEPI, y con un plan de mejora no hay descuento
    scenario:
      <<: *year
      points:
        - {id: T, kva: 400, province: P, municipality: M, es_zone: urban}
        - {id: U, kva: 400, province: P, municipality: N, es_zone: urban, improvement_plan: true}
      customers: [*home, {<<: *home, id: planned, point: U}]
      interruptions:
        - {point: T, start: 2024-02-01 10:00, duration_min: 120, cause: fault, lv_network: true}
        - {point: U, start: 2024-02-01 10:00, duration_min: 480, cause: fault}
    expect:
      - {level: customer, id: c, hours: 2}
      - {level: municipality, id: M, tiepi: 0, niepi: 0, tiepi_all_causes: 0}
      - {level: customer, id: planned, hours: 8, compensation: 0, verdict: violation}
      - {level: zone, id: P/urban, tiepi: 4, niepi: 0.5}

  - name:
      en: A new holder inherits nothing, and TIEPI adds monthly ratios
      es: Un nuevo titular no hereda nada, y el TIEPI suma cocientes mensuales
    working: Each holder had 4 h, within the 5 allowed. TIEPI = 100 x 4 / 200 in March + 100 x 4 / 400 in September.
    scenario:
      <<: *year
      points:
        - {id: T, kva: 100, province: P, municipality: M, es_zone: urban}
        - {id: U, kva: 100, province: P, municipality: M, es_zone: urban, until: 2024-06-30}
        - {id: U, kva: 300, province: P, municipality: M, es_zone: urban, since: 2024-07-01}
      customers:
        - *home
        - {<<: *home, id: old, until: 2024-06-30}
        - {<<: *home, id: new, since: 2024-07-01}
      interruptions:
        - {point: T, start: 2024-03-05 08:00, duration_min: 240, cause: fault}
        - {point: T, start: 2024-09-05 08:00, duration_min: 240, cause: fault}
    expect:
      - {level: customer, id: c, hours: 8, compensation: 7.43}
      - {level: customer, id: old, hours: 4, compensation: 0, verdict: compliant}
      - {level: customer, id: new, hours: 4, compensation: 0, verdict: compliant}
      - {level: municipality, id: M, tiepi: 3, niepi: 0.75}

  - name:
      en: A gap of over ten minutes with nothing out begins a new incident, if that is asked for
      es: Más de diez minutos sin nada interrumpido empiezan otra incidencia, si así se pide
    working: A has a gap of eleven minutes, and B of ten. C has one of an hour, during which D was out in the same event.
    scenario:
      <<: *year
      inputs: {gap_starts_new_incident: true}
      points:
        - {id: A, kva: 100, province: P, municipality: M, es_zone: urban}
        - {id: B, kva: 100, province: P, municipality: M, es_zone: urban}
        - {id: C, kva: 100, province: P, municipality: M, es_zone: urban}
        - {id: D, kva: 100, province: P, municipality: M, es_zone: urban}
      customers: [{<<: *home, id: a, point: A}, {<<: *home, id: b, point: B}, {<<: *home, id: c, point: C}]
      interruptions:
        - {event: E1, point: A, start: 2024-03-01 10:00, end: 2024-03-01 10:20, cause: fault}
        - {event: E1, point: A, start: 2024-03-01 10:31, end: 2024-03-01 11:00, cause: fault}
        - {event: E2, point: B, start: 2024-03-01 10:00, end: 2024-03-01 10:20, cause: fault}
        - {event: E2, point: B, start: 2024-03-01 10:30, end: 2024-03-01 11:00, cause: fault}
        - {event: E3, point: C, start: 2024-03-01 10:00, end: 2024-03-01 10:20, cause: fault}
        - {event: E3, point: D, start: 2024-03-01 10:00, end: 2024-03-01 11:15, cause: fault}
        - {event: E3, point: C, start: 2024-03-01 11:20, end: 2024-03-01 11:40, cause: fault}
    expect:
      - {level: customer, id: a, n: 2}
      - {level: customer, id: b, n: 1}
      - {level: customer, id: c, n: 1}
      - {level: municipality, id: M, niepi: 1.25}
