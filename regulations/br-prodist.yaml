format: 1
id: br-prodist
title: {en: Continuity of supply (PRODIST), es: Continuidad del suministro (PRODIST)}
country: {en: Brazil, es: Brasil}
citation: ANEEL, Resolução Normativa 956/2021, PRODIST Módulo 8
in_force: {since: 2022-01-01, ref: REN 956/2021, status: secondary}
imports: [causes]
period: month
money: {currency: BRL, decimals: 2}

notes:
  - en: The official text was not available. The rule is that of 2025, from quotations of it and two implementations; when each change since 2022 came in is not established.
    es: No se dispuso del texto oficial. La regla es la de 2025, según citas de ella y dos implementaciones; no está establecido cuándo entró cada cambio desde 2022.
  - en: The limits depend on each conjunto and are yours to give. Critical days and emergencies are taken from the log, and are not worked out.
    es: Los límites dependen de cada conjunto y debe indicarlos usted. Los días críticos y las emergencias se toman del registro; no se calculan.
  - en: After a change of holder within the month the new holder is paid, so keep one id for the consumer unit. Debts are not set off.
    es: Tras un cambio de titular en el mes se paga al nuevo, así que mantenga un solo identificador para la unidad consumidora. No se descuentan deudas.

attributes:
  conjunto: {title: {en: Conjunto (group of consumer units), es: Conjunto de unidades consumidoras}, type: text}
  vrc:
    title: {en: "VRC: the month's wires charge (TUSD Fio B)", es: "VRC: cargo de red del mes (TUSD Fio B)"}
    of: customer
    unit: BRL
  critical_day: {title: {en: On a critical day, es: En un día crítico}, of: interruption, type: boolean, otherwise: false}
  emergency: {title: {en: In an emergency situation, es: En situación de emergencia}, of: interruption, type: boolean, otherwise: false}
  rationing_decree:
    title: {en: Cut under a rationing decree, es: Corte bajo un decreto de racionamiento}
    of: interruption
    type: boolean
    otherwise: false
  exempt: {title: {en: Exempt, es: Exenta}, of: interruption, type: boolean, otherwise: false}

inputs:
  dic_limit: {title: {en: Monthly limit on DIC, es: Límite mensual de DIC}, unit: h, column: customer}
  fic_limit: {title: {en: Monthly limit on FIC, es: Límite mensual de FIC}, column: customer}
  dmic_limit: {title: {en: Monthly limit on DMIC, es: Límite mensual de DMIC}, unit: h, column: customer}
  dicri_limit: {title: {en: Limit on DICRI, es: Límite de DICRI}, unit: h, column: customer}
  dise_limit: {title: {en: Limit on DISE, es: Límite de DISE}, unit: h, column: customer}
  dec_limit: {title: {en: The conjunto's yearly limit on DEC, es: Límite anual de DEC del conjunto}, unit: h, column: point}
  fec_limit: {title: {en: The conjunto's yearly limit on FEC, es: Límite anual de FEC del conjunto}, column: point}

switches:
  bounds_apply_to:
    title: {en: The least and the most that is paid apply to, es: El pago mínimo y el máximo se aplican a}
    choices: [each_amount, month_total]
    titles:
      each_amount: {en: Each amount, es: Cada importe}
      month_total: {en: The month's total, es: El total del mes}
    default: each_amount
    ref: PRODIST Módulo 8, ítem 227

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 3
    ref: PRODIST Módulo 8, ítem 177
    status: secondary
  month_hours:
    title: {en: Hours of a mean month, es: Horas de un mes medio}
    unit: h
    value: 730
    ref: PRODIST Módulo 8, ítem 225
    status: secondary
  kei1:
    title: {en: "kei1: factor for DIC, FIC and DMIC", es: "kei1: factor para DIC, FIC y DMIC"}
    value: {lv: 34, mv: 40, hv: 108}
    ref: PRODIST Módulo 8, ítem 225
    status: secondary
  kei2:
    title: {en: "kei2: factor for DICRI and DISE", es: "kei2: factor para DICRI y DISE"}
    value: {lv: 14, mv: 20, hv: null}
    ref: PRODIST Módulo 8, ítem 225
    status: secondary
  bounds:
    title: {en: Bounds of a compensation, es: Cotas de una compensación}
    titles:
      least: {en: "Least, in BRL", es: "Mínimo, en BRL"}
      times_vrc: {en: "Most, in times the VRC", es: "Máximo, en veces el VRC"}
    value: {least: 0.01, times_vrc: 18}
    ref: PRODIST Módulo 8, ítem 227
    status: secondary
  has_dise:
    title: {en: "DISE binds, even if its limit is not given", es: "Rige el DISE, aunque no se indique su límite"}
    status: unverified
    values:
      2022-01-01: {value: false, ref: Antes de la REN 1.137/2025}
      2025-01-01: {value: true, ref: "REN 1.137/2025; se desconoce el día"}
  lv_urban_rows: &rows
    title: {en: "Rows of limits by DIC, urban low voltage", es: "Filas de límites según DIC, baja tensión urbana"}
    titles: {dic: DIC, fic: FIC, dmic: DMIC}
    value:
      from 4: {dic: 4, fic: 3, dmic: 3}
      from 7: {dic: 7, fic: 4, dmic: 5}
      from 10: {dic: 10, fic: 5, dmic: 7}
      from 12: {dic: 12, fic: 6, dmic: 9}
      from 14: {dic: 14, fic: 7, dmic: 10}
      from 15: {dic: 15, fic: 7, dmic: 12}
      from 18: {dic: 18, fic: 8, dmic: 12}
      from 21: {dic: 21, fic: 9, dmic: 12}
    ref: PRODIST Módulo 8, tablas de límites individuales
    status: secondary
  lv_rural_rows:
    <<: *rows
    title: {en: "Rows of limits by DIC, non-urban low voltage", es: "Filas de límites según DIC, baja tensión no urbana"}
    value:
      from 10: {dic: 10, fic: 4, dmic: 8}
      from 16: {dic: 16, fic: 6, dmic: 12}
      from 20: {dic: 20, fic: 7, dmic: 15}
      from 24: {dic: 24, fic: 8, dmic: 18}
      from 28: {dic: 28, fic: 9, dmic: 20}
      from 33: {dic: 33, fic: 10, dmic: 24}
      from 40: {dic: 40, fic: 12, dmic: 24}
  mv_urban_rows:
    <<: *rows
    title: {en: "Rows of limits by DIC, urban medium voltage", es: "Filas de límites según DIC, media tensión urbana"}
    value:
      from 3: {dic: 3, fic: 3, dmic: 3}
      from 5: {dic: 5, fic: 4, dmic: 5}
      from 7: {dic: 7, fic: 5, dmic: 6}
      from 9: {dic: 9, fic: 6, dmic: 7}
      from 10: {dic: 10, fic: 6, dmic: 8}
      from 12: {dic: 12, fic: 7, dmic: 8}
  mv_rural_rows:
    <<: *rows
    title: {en: "Rows of limits by DIC, non-urban medium voltage", es: "Filas de límites según DIC, media tensión no urbana"}
    value:
      from 8: {dic: 8, fic: 4, dmic: 6}
      from 13: {dic: 13, fic: 5, dmic: 10}
      from 19: {dic: 19, fic: 7, dmic: 14}
      from 24: {dic: 24, fic: 8, dmic: 18}
      from 28: {dic: 28, fic: 9, dmic: 20}
      from 33: {dic: 33, fic: 10, dmic: 24}
      from 37: {dic: 37, fic: 11, dmic: 24}

left_out:
  short:
    title: {en: Under three minutes, es: Menos de tres minutos}
    when: minutes < shortest_minutes
    ref: PRODIST Módulo 8, ítem 177
  external:
    title: {en: "External origin, load shedding or federal rationing", es: "Origen externo, alivio de carga o racionamiento federal"}
    when: cause in [transmission, generation, load_shedding] or rationing_decree
    ref: PRODIST Módulo 8, ítem 178
  exempt:
    title: {en: Exempt, es: Exentas}
    when: exempt
    ref: PRODIST Módulo 8, ítem 178
  emergency:
    title: {en: "Emergency situation, judged by DISE", es: "Situación de emergencia, evaluada con el DISE"}
    when: emergency
    ref: PRODIST Módulo 8, ítem 178
  critical_day:
    title: {en: "Critical day, judged by DICRI", es: "Día crítico, evaluado con el DICRI"}
    when: critical_day
    ref: PRODIST Módulo 8, ítem 178

definitions:
  rounded_hours:
    title: {en: Hours to two decimals, es: Horas con dos decimales}
    formula: round(hours, 2)
  ends_quarter:
    title: {en: The month ends a quarter, es: El mes cierra un trimestre}
    formula: month == 3 * floor(month / 3)
  hourly_charge:
    title: {en: VRC of one hour, es: VRC de una hora}
    formula: vrc / month_hours
  is_high_voltage:
    title: {en: Is at high voltage, es: Es de alta tensión}
    formula: given(voltage) and voltage == "hv"
  dise_binds:
    title: {en: DISE binds, es: Rige el DISE}
    formula: (has_dise or given(dise_limit)) and not is_high_voltage
  single_amount:
    title: {en: Amount for one interruption, es: Importe por una interrupción}
    formula: >
      clamp(rounded_hours * hourly_charge * kei2[voltage], bounds.least, bounds.times_vrc * vrc)
      if bounds_apply_to == "each_amount" else rounded_hours * hourly_charge * kei2[voltage]
  is_lv_row:
    title: {en: The limits are a known row for low voltage, es: Los límites son una fila conocida de baja tensión}
    formula: >
      (given(lv_urban_rows[dic_limit].dic) and dic_limit == lv_urban_rows[dic_limit].dic
       and fic_limit == lv_urban_rows[dic_limit].fic and dmic_limit == lv_urban_rows[dic_limit].dmic)
      or (given(lv_rural_rows[dic_limit].dic) and dic_limit == lv_rural_rows[dic_limit].dic
       and fic_limit == lv_rural_rows[dic_limit].fic and dmic_limit == lv_rural_rows[dic_limit].dmic)
  is_mv_row:
    title: {en: The limits are a known row for medium voltage, es: Los límites son una fila conocida de media tensión}
    formula: >
      (given(mv_urban_rows[dic_limit].dic) and dic_limit == mv_urban_rows[dic_limit].dic
       and fic_limit == mv_urban_rows[dic_limit].fic and dmic_limit == mv_urban_rows[dic_limit].dmic)
      or (given(mv_rural_rows[dic_limit].dic) and dic_limit == mv_rural_rows[dic_limit].dic
       and fic_limit == mv_rural_rows[dic_limit].fic and dmic_limit == mv_rural_rows[dic_limit].dmic)

  # Where only the number of customers is known, or they were not listed, the log's counts take the place of their DIC and FIC.
  customers_are_listed:
    title: {en: Each customer is listed, es: Cada cliente está listado}
    formula: count(over=customer) >= customers
  month_customers:
    title: {en: "Cc: customers at low and medium voltage", es: "Cc: clientes de baja y media tensión"}
    formula: count(over=customer, where=not is_high_voltage) if customers_are_listed else customers
  month_dec:
    title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}
    formula: >
      round((sum(dic, over=customer, where=not is_high_voltage) if customers_are_listed else sum(customers_hit * hours))
            / month_customers, 2)
    unit: h
    window: 1 month
  month_fec:
    title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}
    formula: >
      round((sum(fic, over=customer, where=not is_high_voltage) if customers_are_listed else sum(customers_hit))
            / month_customers, 2)
    window: 1 month

levels:
  customer:
    title: {en: Customers, es: Clientes}
    quantities:
      dic:
        title: {en: "DIC: hours", es: "DIC: horas"}
        formula: round(sum(hours), 2)
        limit: dic_limit
        ref: PRODIST Módulo 8, ítem 173
      fic:
        title: {en: "FIC: interruptions", es: "FIC: interrupciones"}
        formula: count()
        limit: fic_limit
        ref: PRODIST Módulo 8, ítem 173
      dmic:
        title: {en: "DMIC: longest interruption", es: "DMIC: interrupción más larga"}
        formula: largest(rounded_hours, where=not planned or overrun_hours > 0)
        limit: dmic_limit
        ref: PRODIST Módulo 8, ítems 173 y 179
      dicri:
        title: {en: "DICRI: longest on a critical day", es: "DICRI: la más larga en día crítico"}
        formula: largest(rounded_hours, where=critical_day)
        including: [critical_day]
        limit: dicri_limit
        applies: dicri_hours > 0 and not is_high_voltage
        ref: PRODIST Módulo 8, ítem 173
      dise:
        title: {en: "DISE: longest in an emergency", es: "DISE: la más larga en emergencia"}
        formula: largest(rounded_hours, where=emergency)
        including: [emergency, critical_day]
        limit: dise_limit
        applies: dise_hours > 0 and dise_binds
        ref: PRODIST Módulo 8, ítem 173
      dicri_hours:
        title: {en: Hours on critical days, es: Horas en días críticos}
        formula: sum(hours, where=critical_day)
        including: [critical_day]
        show: false
      dise_hours:
        title: {en: Hours in emergencies, es: Horas en emergencias}
        formula: sum(hours, where=emergency)
        including: [emergency, critical_day]
        show: false
      hours_to_pay:
        title: {en: "Hours to pay: the most of DIC, FIC and DMIC", es: "Horas por pagar: lo mayor entre DIC, FIC y DMIC"}
        formula: >
          max(dic if dic > dic_limit else 0, fic / fic_limit * dic_limit if fic > fic_limit else 0,
              dmic if dmic > dmic_limit else 0)
        unit: h
        ref: PRODIST Módulo 8, ítem 225
        status: secondary
        show: false
      monthly_amount:
        title: {en: "Amount for DIC, FIC or DMIC", es: "Importe por DIC, FIC o DMIC"}
        formula: >
          0 if hours_to_pay == 0
          else clamp(hours_to_pay * hourly_charge * kei1[voltage], bounds.least, bounds.times_vrc * vrc) if bounds_apply_to == "each_amount"
          else hours_to_pay * hourly_charge * kei1[voltage]
        unit: BRL
        ref: PRODIST Módulo 8, ítems 225 y 227
      dicri_amount:
        title: {en: Amount for DICRI, es: Importe por DICRI}
        formula: 0 if is_high_voltage else sum(single_amount, where=critical_day and rounded_hours > dicri_limit)
        including: [critical_day]
        unit: BRL
        ref: PRODIST Módulo 8, ítems 225 y 227
      dise_amount:
        title: {en: Amount for DISE, es: Importe por DISE}
        formula: sum(single_amount, where=emergency and rounded_hours > dise_limit) if dise_binds else 0
        including: [emergency, critical_day]
        unit: BRL
        ref: PRODIST Módulo 8, ítems 225 y 227
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: >
          monthly_amount + dicri_amount + dise_amount
          if bounds_apply_to == "each_amount" or monthly_amount + dicri_amount + dise_amount == 0
          else clamp(monthly_amount + dicri_amount + dise_amount, bounds.least, bounds.times_vrc * vrc)
        payment: true
        ref: PRODIST Módulo 8, ítems 225 y 227

  conjunto:
    title: {en: "Conjuntos, by month", es: "Conjuntos, por mes"}
    quantities:
      dec: month_dec
      fec: month_fec
      cc: month_customers

  conjunto_quarter:
    title: {en: "Conjuntos, by quarter", es: "Conjuntos, por trimestre"}
    by: [conjunto]
    period: month
    window: 3 months
    applies: ends_quarter
    quantities: &over-months
      dec:
        title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}
        formula: round((customer_hours + sum_earlier(customer_hours)) / mean_cc, 2)
        unit: h
      fec:
        title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}
        formula: round((customer_interruptions + sum_earlier(customer_interruptions)) / mean_cc, 2)
      mean_cc:
        title: {en: Mean of the months' Cc, es: Media de los Cc mensuales}
        formula: (cc + sum_earlier(cc)) / (months + sum_earlier(months))
      cc: {formula: month_customers, show: false}
      months: {title: {en: One month, es: Un mes}, formula: 1, show: false}
      customer_hours: {title: {en: The month's DEC times Cc, es: DEC del mes por Cc}, formula: month_dec * cc, show: false}
      customer_interruptions: {title: {en: The month's FEC times Cc, es: FEC del mes por Cc}, formula: month_fec * cc, show: false}

  conjunto_year:
    title: {en: "Conjuntos, by year", es: "Conjuntos, por año"}
    by: [conjunto]
    period: month
    window: year to date
    applies: month == 12
    quantities:
      <<: *over-months
      dec:
        title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}
        formula: round((customer_hours + sum_earlier(customer_hours)) / mean_cc, 2)
        unit: h
        limit: dec_limit
        applies: given(dec_limit)
      fec:
        title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}
        formula: round((customer_interruptions + sum_earlier(customer_interruptions)) / mean_cc, 2)
        limit: fec_limit
        applies: given(fec_limit)

  system:
    title: {en: "Company, by month", es: "Empresa, por mes"}
    quantities:
      dec: {title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}, formula: "round(mean(dec, cc, over=conjunto, where=cc > 0), 2)"}
      fec: {title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}, formula: "round(mean(fec, cc, over=conjunto, where=cc > 0), 2)"}

  company_quarter:
    title: {en: "Company, by quarter", es: "Empresa, por trimestre"}
    by: []
    applies: ends_quarter
    quantities:
      dec: {title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}, formula: "round(mean(dec, mean_cc, over=conjunto_quarter), 2)"}
      fec: {title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}, formula: "round(mean(fec, mean_cc, over=conjunto_quarter), 2)"}

  company_year:
    title: {en: "Company, by year", es: "Empresa, por año"}
    by: []
    applies: month == 12
    quantities:
      dec: {title: {en: "DEC: hours per customer", es: "DEC: horas por cliente"}, formula: "round(mean(dec, mean_cc, over=conjunto_year), 2)"}
      fec: {title: {en: "FEC: interruptions per customer", es: "FEC: interrupciones por cliente"}, formula: "round(mean(fec, mean_cc, over=conjunto_year), 2)"}

caveats:
  unknown_row_of_limits:
    level: customer
    when: given(dic_limit) and (not is_lv_row if voltage == "lv" else voltage == "mv" and not is_mv_row)
    text:
      en: The limits on DIC, FIC and DMIC are no known row of the tables for the customer's voltage. Check them.
      es: Los límites de DIC, FIC y DMIC no son una fila conocida de las tablas para la tensión del cliente. Revíselos.
  dise_before_2025:
    level: customer
    when: not has_dise and dise_amount > 0
    text:
      en: DISE is paid because its limit was given, though it is thought to date from 2025.
      es: Se paga el DISE porque se indicó su límite, aunque se cree que rige desde 2025.

letter:
  title:
    en: Compensation for continuity of supply
    es: Compensación por continuidad del suministro
  customer: {en: Consumer unit, es: Unidad consumidora}
  amount: {en: Compensation owed to you, es: Compensación a su favor}
  opening:
    en: Each month, your individual indicators are compared with their limits. Of DIC, FIC and DMIC, the one that gives most is paid. Long interruptions on critical days or in emergencies are paid besides.
    es: Cada mes se comparan con sus límites sus indicadores individuales. De DIC, FIC y DMIC se paga el que da más. Las interrupciones largas en días críticos o en emergencias se pagan además.
  steps: [hours_to_pay, hourly_charge, monthly_amount, dicri_amount, dise_amount]

examples:
  - name:
      en: Once over the limit the whole value is paid, and a critical day is paid apart
      es: Superado el límite se paga el valor entero, y un día crítico se paga aparte
    working: 8 x 36.50 / 730 x 34 = 13.60, and 15 x 0.05 x 14 = 10.50. Exactly 7 hours comply. DEC = (8 + 7) / 2.
    scenario:
      <<: &month
        timezone: America/Sao_Paulo
        period: 2025-12
        inputs: &limits {dic_limit: 7, fic_limit: 4, dmic_limit: 5, dicri_limit: 13, dise_limit: 24}
        points: [{id: A, conjunto: K}, {id: B, conjunto: K}]
        customers: [{id: a, point: A, voltage: lv, vrc: 36.50}, {id: b, point: B, voltage: lv, vrc: 36.50}]
      interruptions:
        - {point: A, start: 2025-12-02 08:00, duration_min: 240, cause: fault}
        - {point: A, start: 2025-12-08 08:00, duration_min: 120, cause: fault}
        - {point: A, start: 2025-12-13 08:00, duration_min: 60, cause: fault, times: 2}
        - {point: A, start: 2025-12-25 02:00, duration_min: 900, cause: fault, critical_day: true}
        - {point: B, start: 2025-12-05 08:00, duration_min: 210, cause: fault, times: 2}
        - {point: B, start: 2025-12-09 08:00, duration_min: 900, cause: transmission}
    expect:
      - {level: customer, id: a, dic: 8, fic: 4, dmic: 4, dicri: 15, monthly_amount: 13.6, dicri_amount: 10.5, compensation: 24.10}
      - {level: customer, id: b, dic: 7, compensation: 0, verdict: compliant}
      - {level: conjunto, id: K, dec: 7.5, fec: 3}

  - name:
      en: The number is paid in proportion, and work that kept to its window is not in DMIC
      es: El número se paga en proporción, y un trabajo que cumplió su horario no entra en el DMIC
    working: Five of three minutes pay 5/4 x 7 x 0.05 x 34 = 14.875. Six hours that overran pay 6 x 0.05 x 34 = 10.20.
    scenario:
      <<: *month
      points: [{id: A, conjunto: K}, {id: B, conjunto: K}, {id: C, conjunto: K}]
      customers:
        - {id: a, point: A, voltage: lv, vrc: 36.50}
        - {id: b, point: B, voltage: lv, vrc: 36.50}
        - {id: c, point: C, voltage: lv, vrc: 36.50}
      interruptions:
        - {point: A, start: 2025-12-02 08:00, duration_min: 3, cause: fault, times: 5}
        - {point: B, start: 2025-12-02 08:00, duration_min: 360, cause: maintenance}
        - {point: C, start: 2025-12-02 08:00, duration_min: 360, cause: maintenance, scheduled_end: 2025-12-02 13:00}
    expect:
      - {level: customer, id: a, fic: 5, compensation: 14.88}
      - {level: customer, id: b, dic: 6, dmic: 0, verdict: compliant}
      - {level: customer, id: c, dmic: 6, compensation: 10.20}

  - name:
      en: Each voltage has its factors, and high voltage is not in DEC
      es: Cada tensión tiene sus factores, y la alta tensión no entra en el DEC
    working: At 1 BRL an hour, 8 x 40 + 30 x 20 = 920 and 8 x 108 = 864. DEC = 8 / 2.
    scenario:
      <<: *month
      customers:
        - {id: m, point: A, voltage: mv, vrc: 730}
        - {id: h, point: A, voltage: hv, vrc: 730}
        - {id: b, point: B, voltage: lv, vrc: 730}
      interruptions:
        - {point: A, start: 2025-12-02 08:00, duration_min: 480, cause: fault}
        - {point: A, start: 2025-12-10 08:00, duration_min: 1800, cause: force_majeure, emergency: true, critical_day: true}
    expect:
      - {level: customer, id: m, dicri: 0, dise: 30, compensation: 920}
      - {level: customer, id: h, compensation: 864}
      - {level: conjunto, id: K, cc: 2, dec: 4, fec: 0.5}

  - name:
      en: Each amount lies between a centavo and eighteen times the charge
      es: Cada importe está entre un centavo y dieciocho veces el cargo
    working: 400 x 0.05 x 34 = 680 stops at 657, and the critical day adds 10.50. 8 x 0.01 / 730 x 34 = 0.0037 rises to 0.01.
    scenario: &bounded
      <<: *month
      customers: [{id: a, point: A, voltage: lv, vrc: 36.50}, {id: b, point: B, voltage: lv, vrc: 0.01}]
      interruptions:
        - {point: A, start: 2025-12-01 00:00, duration_min: 24000, cause: fault}
        - {point: A, start: 2025-12-25 02:00, duration_min: 900, cause: fault, critical_day: true}
        - {point: B, start: 2025-12-02 08:00, duration_min: 480, cause: fault}
    expect:
      - {level: customer, id: a, compensation: 667.50}
      - {level: customer, id: b, compensation: 0.01}

  - name:
      en: On the other reading, the month's total does
      es: Con la otra lectura, lo está el total del mes
    scenario: {<<: *bounded, inputs: {<<: *limits, bounds_apply_to: month_total}}
    expect:
      - {level: customer, id: a, compensation: 657}
      - {level: customer, id: b, compensation: 0.01}

  - name:
      en: Quarters, years and the company build on the rounded months
      es: Los trimestres, los años y la empresa parten de los meses redondeados
    working: >
      A third of K is out an hour each month: 0.33, so 0.99 a quarter and 3.96 a year, not 4.
      The company in January has (0.33 x 300 + 2 x 100) / 400 = 0.7475.
    scenario:
      timezone: America/Sao_Paulo
      period: 2025
      inputs: {dec_limit: 3.96, fec_limit: 3}
      points: [{id: A, conjunto: K, customers: 300}, {id: B, conjunto: L, customers: 100}]
      interruptions:
        - {point: A, customers: 100, start: 2025-01-15 08:00, duration_min: 60, cause: fault, times: 12, every_days: 30}
        - {point: B, start: 2025-01-15 08:00, duration_min: 120, cause: fault}
    expect:
      - {level: conjunto, id: K, period: 2025-01, dec: 0.33, fec: 0.33}
      - {level: conjunto_quarter, id: K, period: 2025-06, dec: 0.99}
      - {level: conjunto_year, id: K, dec: 3.96, fec: 3.96, verdict: violation}
      - {level: conjunto_year, id: L, dec: 2, verdict: compliant}
      - {level: system, period: 2025-01, dec: 0.75, fec: 0.5}
      - {level: company_quarter, period: 2025-03, dec: 1.24}
      - {level: company_year, dec: 3.47, fec: 3.22}

  - name:
      en: A quarter weighs each month by its customers
      es: Un trimestre pondera cada mes por sus clientes
    working: January has DEC 6 with one customer, and March 1 with two. (6 x 1 + 1 x 2) / (4 / 3) = 6.
    scenario:
      <<: *month
      period: 2025-Q1
      customers: [{id: a, point: A, voltage: lv}, {id: b, point: B, voltage: lv, since: 2025-03-10}]
      interruptions:
        - {point: A, start: 2025-01-15 08:00, duration_min: 360, cause: fault}
        - {point: B, start: 2025-03-15 08:00, duration_min: 120, cause: fault}
    expect:
      - {level: conjunto, id: K, period: 2025-01, cc: 1, dec: 6}
      - {level: conjunto, id: K, period: 2025-03, cc: 2, dec: 1}
      - {level: conjunto_quarter, id: K, mean_cc: 1.333333, dec: 6}
