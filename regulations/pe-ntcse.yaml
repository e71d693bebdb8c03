format: 1
id: pe-ntcse
title: {en: Quality of electricity services (NTCSE), es: Norma Técnica de Calidad de los Servicios Eléctricos (NTCSE)}
country: {en: Peru, es: Perú}
citation: Decreto Supremo 020-97-EM, título 6
in_force: {since: 1997-10-12}
imports: [causes, pe-concessions]
period: half-year
money: {currency: USD, decimals: 2}
pending_claims: {treated_as: granted, ref: Base Metodológica 5.2.4}

notes:
  - en: Load shedding is paid apart from other interruptions. Its energy is estimated as mean load times hours; the decree measures it from SCADA load curves.
    es: El rechazo de carga se paga aparte de las demás interrupciones. Su energía se estima como carga media por horas; el decreto la mide con las curvas de carga del SCADA.
  - en: Mark as exempt the works that Osinergmin exempted, and the faults due to COES orders in a declared exceptional situation. Log a lawful cut-off as caused by the customer.
    es: Marque como exoneradas las obras que Osinergmin exoneró y las fallas debidas a disposiciones del COES en una situación excepcional declarada. Registre un corte autorizado por ley como causado por el cliente.
  - en: What was paid under the concessions law is deducted from the compensation, but not from the shares of load shedding. Rural systems of sectors 4, 5 and special come under pe-ntcser.
    es: Lo pagado conforme a la Ley de Concesiones se descuenta de la compensación, pero no del reparto por rechazo de carga. Los sistemas rurales de los sectores 4, 5 y especial se rigen por pe-ntcser.
  - en: The texts say nothing of a customer who moves or changes voltage. It keeps all its interruptions and, unless you choose to leave it unevaluated, takes the tolerances of its last day. To judge it as two supplies, give it two ids.
    es: Los textos no dicen nada de un cliente que se traslada o cambia de tensión. Conserva todas sus interrupciones y, salvo que usted elija dejarlo sin evaluar, toma las tolerancias de su último día. Para evaluarlo como dos suministros, dele dos ids.

attributes:
  pe_sector:
    title: {en: Typical distribution sector, es: Sector de distribución típico}
    choices: [1, 2, 3, 4, 5, 6, special]
    titles:
      1: {en: Sector 1, es: Sector 1}
      2: {en: Sector 2, es: Sector 2}
      3: {en: Sector 3, es: Sector 3}
      4: {en: Sector 4, es: Sector 4}
      5: {en: Sector 5, es: Sector 5}
      6: {en: Sector 6, es: Sector 6}
      special: {en: Special sector, es: Sector especial}
  pe_service:
    title: {en: Class of service, es: Calificación del servicio}
    choices: [urban, urban_rural, rural]
    titles:
      urban: {en: Urban, es: Urbano}
      urban_rural: {en: Urban and rural, es: Urbano-rural}
      rural: {en: Rural, es: Rural}
    otherwise: urban
  regulated:
    title: {en: Regulated customer, es: Cliente regulado}
    of: customer
    type: boolean
    otherwise: true
    ref: DS 009-99-EM art. 4
  exempt:
    title: {en: Exempt, es: Exonerada}
    of: interruption
    type: boolean
    otherwise: false
    ref: Base Metodológica 5.2.4 j)
  changed_supplier:
    title:
      en: Changed supplier, and each supplier answers for its own months
      es: Cambió de suministrador, y cada uno responde por sus propios meses
    of: customer
    type: boolean
    otherwise: false
    ref: Base Metodológica 5.2.4 e)
  lce_paid_h1:
    title: {en: "Paid under the concessions law, January to June", es: "Pagado conforme a la Ley de Concesiones, de enero a junio"}
    of: customer
    unit: PEN
    ref: NTCSE 6.1.7
  lce_paid_h2:
    title: {en: "Paid under the concessions law, July to December", es: "Pagado conforme a la Ley de Concesiones, de julio a diciembre"}
    of: customer
    unit: PEN
    ref: NTCSE 6.1.7

  # These matter only in earlier years.
  pe_lima:
    title: {en: In the Lima concession (2002 and 2003), es: En la concesión de Lima (2002 y 2003)}
    type: boolean
    ref: NTCSE, primera disposición transitoria
  pe_small_isolated:
    title: {en: In an isolated system of at most 5 MW (until 2013), es: En un sistema aislado de hasta 5 MW (hasta 2013)}
    type: boolean
    otherwise: false
    ref: DS 009-99-EM art. 1
  pe_peak_kw:
    title: {en: Peak demand of the locality (until 2013), es: Máxima demanda de la localidad (hasta 2013)}
    unit: kW
    ref: DS 009-99-EM art. 1
  shed_for_generation:
    title: {en: Load shedding caused by generation (2008 and 2009), es: Rechazo de carga causado por la generación (2008 y 2009)}
    of: interruption
    type: boolean
    ref: DS 037-2008-EM art. 1

inputs:
  pen_per_usd:
    title: {en: "Exchange rate, to deduct what the concessions law paid", es: "Tipo de cambio, para descontar lo pagado por la Ley de Concesiones"}
    unit: PEN/USD
    ref: Base Metodológica 5.2.4 k)

switches:
  lce_deduction:
    title: {en: What is deducted as paid under the concessions law, es: Qué se descuenta como pagado por la Ley de Concesiones}
    choices: [as_stated, as_computed]
    titles:
      as_stated: {en: What the customers table states, es: Lo que indica la tabla de clientes}
      as_computed: {en: What pe-lce168 gives, es: Lo que resulta de pe-lce168}
    default: as_stated
    ref: NTCSE 6.1.7
  overrun_is_another_interruption:
    title:
      en: Planned work that overruns counts as a further interruption in N, contrary to the text
      es: Un trabajo programado que se prolonga cuenta en N como otra interrupción, contra el texto
    default: false
    ref: Base Metodológica 5.2.4 a)
  sector_and_service:
    title: {en: Where sector and service both raise a tolerance, es: Si el sector y el servicio amplían una tolerancia}
    choices: [larger, compounded]
    titles:
      larger: {en: The larger holds, es: Rige la mayor}
      compounded: {en: The two are compounded, es: Se acumulan}
    default: larger
    ref: NTCSE 6.1.5
  energy_projected_by:
    title:
      en: The energy of a customer who joins or leaves is projected to the half-year by
      es: La energía de un cliente que entra o sale se proyecta al semestre por
    choices: [days, months]
    titles:
      days: {en: Days connected, es: Días con conexión}
      months: {en: Months billed, es: Meses facturados}
    default: days
    ref: Base Metodológica 5.2.4 d)
  shedding_shared_by:
    title:
      en: A customer who joins or leaves shares in load shedding by
      es: Un cliente que entra o sale participa en el rechazo de carga según
    choices: [consumed, projected]
    titles:
      consumed: {en: The energy consumed, es: La energía consumida}
      projected: {en: The energy projected to the half-year, es: La energía proyectada al semestre}
    default: consumed
    ref: Base Metodológica 5.2.4 d), h)
  changed_supply:
    title:
      en: A customer who moves, or changes feeder or voltage,
      es: Un cliente que se traslada, o cambia de alimentador o de tensión,
    choices: [last_day, not_evaluated]
    titles:
      last_day: {en: Is judged as on its last day, es: Se evalúa como en su último día}
      not_evaluated: {en: Is not evaluated, es: Queda sin evaluar}
    default: last_day
    ref: Base Metodológica 5.2.4 d)

parameters:
  shortest_minutes:
    title: {en: Shortest interruption that counts, es: Interrupción mínima que cuenta}
    unit: min
    value: 3
    ref: NTCSE 6.1.2
    status: primary
  weight:
    title: {en: Weights in N and in D, es: Ponderaciones en N y en D}
    titles:
      n: {en: In N, es: En N}
      d: {en: In D, es: En D}
    status: primary
    values:
      1997-10-12:
        value:
          expansion: {n: 1, d: 0.5}
          maintenance: {n: 1, d: 0.5}
          others: {n: 1, d: 1}
        ref: NTCSE 6.1.3, redacción original
      2000-07-27:
        value:
          expansion: {n: 0.5, d: 0.25}
          maintenance: {n: 1, d: 0.5}
          others: {n: 1, d: 1}
        ref: NTCSE 6.1.3
  n_is_rounded_up:
    title: {en: N is rounded up, es: N se redondea hacia arriba}
    status: primary
    values:
      1997-10-12: {value: false, ref: "NTCSE 6.1.3, redacción original"}
      2000-07-27: {value: true, ref: DS 013-2000-EM art. 2}
      2001-07-17: {value: false, ref: DS 040-2001-EM art. 1}
  wording_of_2001:  # an overrun weighs in full, load shedding is paid apart, and only regulated customers have the increase
    title: {en: The wording of July 2001 holds, es: Rige la redacción de julio de 2001}
    status: primary
    values:
      1997-10-12: {value: false, ref: "NTCSE 6.1.3, redacción original"}
      2001-07-17: {value: true, ref: DS 040-2001-EM arts. 1 y 4}
  tolerance:
    title: {en: "Tolerances N' and D' (hours)", es: "Tolerancias N' y D' (horas)"}
    titles:
      n: {en: N', es: N'}
      d: {en: D', es: D'}
    value:
      hv: {n: 2, d: 4}
      mv: {n: 4, d: 7}
      lv: {n: 6, d: 10}
    ref: NTCSE 6.1.4
    status: primary
  service_increase:
    title: {en: Increase of the low-voltage tolerances, es: Incremento de las tolerancias en baja tensión}
    titles:
      n: {en: N', es: N'}
      d: {en: D', es: D'}
    status: primary
    values:
      1997-10-12:
        value:
          urban: {n: 0, d: 0}
          urban_rural: {n: 0, d: 1}
          rural: {n: 0, d: 2.5}
        ref: NTCSE 6.1.5, redacción original
      2001-07-17:
        value:
          urban: {n: 0, d: 0}
          urban_rural: {n: 0.5, d: 1}
          rural: {n: 0.5, d: 2.5}
        ref: NTCSE 6.1.5
  raised_sectors:
    title: {en: Sectors with raised tolerances, es: Sectores con tolerancias ampliadas}
    ref: DS 009-99-EM art. 4, modificado
    status: primary
    values:
      1997-10-12: {value: []}
      1999-04-11: {value: [2]}
      2006-01-06: {value: [2, 3]}
  sector_increase:
    title: {en: "Increase in those sectors, rounded up", es: "Incremento en esos sectores, redondeado hacia arriba"}
    ref: DS 009-99-EM art. 4, modificado
    status: primary
    values:
      1999-04-11: {value: 0.30}
      2002-01-01: {value: 0.70}
      2002-07-01: {value: 0.50}
      2003-07-01: {value: 0.30}
  share_paid:
    title: {en: Share of the compensation that is paid, es: Fracción de la compensación que se paga}
    titles:
      lima: {en: In Lima, es: En Lima}
      elsewhere: {en: Elsewhere, es: Fuera de Lima}
    ref: NTCSE, primera disposición transitoria
    status: primary
    values:
      1997-10-12: {value: {lima: 1, elsewhere: 1}}
      2002-01-01: {value: {lima: 0.5, elsewhere: 0.3}}
      2002-07-01: {value: {lima: 0.5, elsewhere: 0.6}}
      2003-01-01: {value: {lima: 1, elsewhere: 0.6}}
      2003-07-01: {value: {lima: 1, elsewhere: 1}}
  suspension:
    title: {en: The standard is suspended in some places, es: La norma está suspendida en algunos lugares}
    status: primary
    values:
      1997-10-12: {value: false, ref: NTCSE}
      1999-04-11: {value: true, ref: DS 009-99-EM art. 1}
      2013-07-01: {value: false, ref: "DS 019-2012-EM, art. 1 y disposición transitoria"}
  suspended_sectors:
    title: {en: Sectors in which it is suspended, es: Sectores en los que está suspendida}
    ref: DS 009-99-EM art. 1, modificado
    status: primary
    values:
      1999-04-11: {value: [3, 4]}
      2006-01-06: {value: [4, 5]}
      2012-07-01: {value: [], ref: DS 019-2012-EM art. 1}
  sectors_without_grace:
    title: {en: Sectors with no further year to comply, es: Sectores sin un año más para adecuarse}
    ref: DS 019-2012-EM, disposición transitoria
    status: primary
    values:
      1999-04-11: {value: []}
      2012-07-01: {value: [4, 5]}
  small_place_sectors:
    title: {en: Sectors in whose small places it is suspended, es: Sectores en cuyas localidades pequeñas está suspendida}
    ref: DS 009-99-EM art. 1, modificado
    status: primary
    values:
      1999-04-11: {value: [2]}
      2006-01-06: {value: [2, 3]}
      2013-07-01: {value: [], ref: "DS 019-2012-EM, disposición transitoria"}
  small_place_kw:
    title: {en: Greatest peak demand of a small place, es: Máxima demanda de una localidad pequeña}
    unit: kW
    ref: DS 009-99-EM art. 1, modificado
    status: primary
    values:
      1999-04-11: {value: 1000}
      2001-07-17: {value: 500}
  generation_shedding_suspended:
    title: {en: Load shedding caused by generation is not counted, es: No se cuenta el rechazo de carga causado por la generación}
    dated_by: interruption
    ref: DS 037-2008-EM art. 1
    status: primary
    values:
      1997-10-12: {value: false}
      2008-07-10: {value: true}
      2010-01-01: {value: false}
  unit_compensation:
    title: {en: Unit compensation e, es: Compensación unitaria e}
    unit: USD/kWh
    status: primary
    values:
      1997-10-12: {value: 0, ref: "NTCSE 6.1.8, primera etapa"}
      1999-04-12: {value: 0.05, ref: "NTCSE 6.1.8, segunda etapa (a los 18 meses, según 2.1)"}
      2002-01-01: {value: 0.35, ref: "NTCSE 6.1.8, tercera etapa"}
  long_outage_rule:
    title: {en: One long outage has its own formula, es: Una interrupción larga tiene su propia fórmula}
    status: primary
    values:
      1997-10-12: {value: false, ref: NTCSE 6.1.8}
      2006-04-21: {value: true, ref: DS 026-2006-EM art. 1}
  long_outage_hours:
    title: {en: Hours in that formula, es: Horas de esa fórmula}
    titles:
      over: {en: Longer than, es: Duración superior a}
      counted: {en: Hours counted, es: Horas computadas}
    unit: h
    value: {over: 34, counted: 24}
    ref: NTCSE 6.1.8, fórmula 15-A
    status: primary
  shedding:
    title: {en: Figures of the load-shedding factor, es: Valores del factor por rechazo de carga}
    titles:
      events: {en: Events tolerated, es: Eventos tolerados}
      events_step: {en: Divisor of the further events, es: Divisor de los eventos adicionales}
      hours: {en: Hours tolerated, es: Horas toleradas}
    value: {events: 2, events_step: 4, hours: 0.15}
    ref: NTCSE 6.1.8, tabla 6-A
    status: primary

left_out:
  short:
    title: {en: Under three minutes, es: Menos de tres minutos}
    when: minutes < shortest_minutes
    ref: NTCSE 6.1.2
  force_majeure:
    title: {en: Force majeure, es: Fuerza mayor}
    when: cause == "force_majeure"
    ref: NTCSE 6.1.2
  exempt:
    title: {en: Exempt, es: Exoneradas}
    when: exempt
    ref: Base Metodológica 5.2.4 j)
  generation_shedding:
    title: {en: "Load shedding caused by generation, in 2008 and 2009", es: "Rechazo de carga causado por la generación, en 2008 y 2009"}
    when: cause == "load_shedding" and shed_for_generation if generation_shedding_suspended else false
    ref: DS 037-2008-EM art. 1
  load_shedding:
    title: {en: "Load shedding, paid by its own formula", es: "Rechazo de carga, pagado con su propia fórmula"}
    when: cause == "load_shedding" and wording_of_2001
    ref: NTCSE 6.1.3

definitions:
  is_suspended:
    title: {en: The standard is suspended here, es: La norma está suspendida aquí}
    formula: in_suspended_place if suspension else false
    ref: DS 009-99-EM art. 1
  in_suspended_place:
    title: {en: Is in one of those places, es: Está en uno de esos lugares}
    formula: >
      pe_sector in suspended_sectors
      or (pe_small_isolated and pe_sector not in sectors_without_grace)
      or (pe_sector in small_place_sectors and given(pe_peak_kw) and pe_peak_kw <= small_place_kw)
    ref: DS 009-99-EM art. 1
  while_suspended:
    title: {en: Not evaluated while it is suspended, es: Sin evaluar mientras está suspendida}
    formula: >
      unknown("a half-year in which DS 009-99-EM did not suspend the standard there",
              "un semestre en que el DS 009-99-EM no suspendiera allí la norma")
  is_left_open:
    title: {en: Changed its supply and is not evaluated, es: Cambió de conexión y queda sin evaluar}
    formula: supply_changes > 0 if changed_supply == "not_evaluated" else false
  while_left_open:
    title: {en: Not evaluated after a change of supply, es: Sin evaluar tras un cambio de conexión}
    formula: >
      unknown("a ruling on a customer who moves, or changes feeder or voltage",
              "una decisión sobre un cliente que se traslada, o cambia de alimentador o de tensión")
  projection:
    title: {en: Factor that projects energy to the half-year, es: Factor que proyecta la energía al semestre}
    formula: period_days / days_connected if energy_projected_by == "days" else period_months / months_connected
    ref: Base Metodológica 5.2.4 d)
  is_raised:
    title: {en: Has the sector's raised tolerances, es: Tiene las tolerancias ampliadas del sector}
    formula: pe_sector in raised_sectors and (regulated or not wording_of_2001)
    ref: DS 009-99-EM art. 4
  weighted_number:
    title: {en: Weighted interruptions, es: Interrupciones ponderadas}
    formula: >
      sum(weight[cause].n)
      + (count(where=planned and overrun_hours > 0) if overrun_is_another_interruption else 0)
  paid_share:
    title: {en: Share that is paid, es: Fracción que se paga}
    formula: share_paid.lima if share_paid.lima == share_paid.elsewhere else share_paid.lima if pe_lima else share_paid.elsewhere
    ref: NTCSE, primera disposición transitoria
  lce_paid:
    title: {en: Paid under the concessions law, es: Pagado conforme a la Ley de Concesiones}
    formula: >
      lce168_total if lce_deduction == "as_computed"
      else (lce_paid_h1 if given(lce_paid_h1) else 0) if month <= 6
      else (lce_paid_h2 if given(lce_paid_h2) else 0)
    unit: PEN
    ref: NTCSE 6.1.7
  lce168_total:
    title: {en: What article 168 gives, es: Lo que resulta del artículo 168}
    formula: sum(lce168_amount, where=hours > lce168_hours and not planned)
    including: [load_shedding]
    unit: PEN
    ref: Reglamento de la LCE, art. 168

levels:
  customer:
    title: {en: Customers, es: Clientes}
    quantities:
      n:
        title: {en: "N: weighted interruptions", es: "N: interrupciones ponderadas"}
        formula: ceil(weighted_number) if n_is_rounded_up else weighted_number
        limit: n_tolerance
        ref: NTCSE 6.1.3 a), 6.1.4
      d:
        title: {en: "D: weighted hours", es: "D: horas ponderadas"}
        formula: sum(weight[cause].d * scheduled_hours + overrun_hours) if wording_of_2001 else sum(weight[cause].d * hours)
        unit: h
        limit: d_tolerance
        ref: NTCSE 6.1.3 b), 6.1.4

      n_by_service:
        title: {en: "N' for the voltage and service", es: "N' según tensión y servicio"}
        formula: tolerance[voltage].n * (1 + (service_increase[pe_service].n if voltage == "lv" else 0))
        show: false
      d_by_service:
        title: {en: "D' for the voltage and service", es: "D' según tensión y servicio"}
        formula: tolerance[voltage].d * (1 + (service_increase[pe_service].d if voltage == "lv" else 0))
        show: false
      n_by_sector:
        title: {en: "N' with the sector's increase", es: "N' con el incremento del sector"}
        formula: >
          n_by_service if not is_raised
          else max(n_by_service, ceil(tolerance[voltage].n * (1 + sector_increase))) if sector_and_service == "larger"
          else ceil(n_by_service * (1 + sector_increase))
        ref: NTCSE 6.1.4, 6.1.5
        show: false
      n_tolerance:
        title: {en: "N': tolerated interruptions", es: "N': interrupciones toleradas"}
        formula: >
          while_suspended if is_suspended
          else while_left_open if is_left_open
          else ceil(n_by_sector * months_connected / period_months) if changed_supplier
          else n_by_sector
        ref: NTCSE 6.1.4, 6.1.5; Base Metodológica 5.2.4 e)
        show: false
      d_by_sector:
        title: {en: "D' with the sector's increase", es: "D' con el incremento del sector"}
        formula: >
          d_by_service if not is_raised
          else max(d_by_service, ceil(tolerance[voltage].d * (1 + sector_increase))) if sector_and_service == "larger"
          else ceil(d_by_service * (1 + sector_increase))
        unit: h
        ref: NTCSE 6.1.4, 6.1.5
        show: false
      d_tolerance:
        title: {en: "D': tolerated hours", es: "D': horas toleradas"}
        formula: >
          while_suspended if is_suspended
          else while_left_open if is_left_open
          else ceil(d_by_sector * months_connected / period_months) if changed_supplier
          else d_by_sector
        unit: h
        ref: NTCSE 6.1.4, 6.1.5; Base Metodológica 5.2.4 e)
        show: false

      had_long_outage:
        title: {en: Had one long unplanned outage, es: Tuvo una interrupción larga no programada}
        formula: long_outage_rule and count(where=hours > long_outage_hours.over and not planned) > 0
        ref: NTCSE 6.1.8, fórmula 15-A
        show: false
      d_excess:
        title: {en: Hours' part of the factor, es: Parte del factor por horas}
        formula: >
          max(0, (long_outage_hours.counted - d_tolerance) / d_tolerance) + (d - d_tolerance) / (3 * d_tolerance)
          if had_long_outage else max(0, (d - d_tolerance) / d_tolerance)
        ref: NTCSE 6.1.8, fórmulas 15 y 15-A
        show: false
      e_factor:
        title: {en: "E: severity factor", es: "E: factor de magnitud"}
        formula: >
          0 if n <= n_tolerance and d <= d_tolerance
          else 1 + max(0, (n - n_tolerance) / n_tolerance) + d_excess
        ref: NTCSE 6.1.8, fórmulas 15 y 15-A
      half_year_kwh:
        title: {en: Energy of the whole half-year, es: Energía del semestre completo}
        formula: energy_kwh * projection
        unit: kWh
        ref: Base Metodológica 5.2.4 d)
        show: false
      ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: half_year_kwh * (d / hours_supplied)
        unit: kWh
        ref: NTCSE 6.1.8, fórmula 16
      hours_supplied:
        title: {en: Hours with supply, es: Horas con suministro}
        formula: >
          period_hours - sum(hours) if sum(hours) < period_hours
          else unknown("fewer hours out than the half-year has", "menos horas sin servicio que las del semestre")
        ref: NTCSE 6.1.8, fórmula 16
        show: false
      before_deduction:
        title: {en: Compensation before the deduction, es: Compensación antes del descuento}
        formula: while_suspended if is_suspended else unit_compensation * paid_share * e_factor * ens_kwh
        ref: NTCSE 6.1.8, fórmula 14
        show: false
      compensation:
        title: {en: Compensation, es: Compensación}
        formula: >
          before_deduction if lce_paid == 0
          else 0 if before_deduction == 0
          else max(0, before_deduction - lce_paid / pen_per_usd)
        payment: true
        ref: NTCSE 6.1.7 y 6.1.8, fórmula 14

      sharing_kwh:
        title: {en: Energy by which load shedding is shared, es: Energía con la que se reparte el rechazo de carga}
        formula: energy_kwh if shedding_shared_by == "consumed" else half_year_kwh
        unit: kWh
        show: false
      was_shed:
        title: {en: Was hit by load shedding, es: Sufrió rechazo de carga}
        formula: wording_of_2001 and count() > 0
        including: [load_shedding]
        where: cause == "load_shedding"
        show: false
      shedding_compensation:
        title: {en: Compensation for load shedding, es: Compensación por rechazo de carga}
        formula: >
          0 if not was_shed
          else while_suspended if is_suspended
          else while_left_open if is_left_open
          else share(feeder.shedding_amount, sharing_kwh if was_shed else 0, rule=largest_share)
        payment: true
        ref: NTCSE 6.1.8, fórmula 16-C; Base Metodológica 5.2.4 h)

  feeder:
    title: {en: Feeders (load shedding), es: Alimentadores (rechazo de carga)}
    applies: wording_of_2001 and shedding_events > 0
    quantities:
      shedding_events:
        title: {en: Load-shedding events, es: Eventos de rechazo de carga}
        formula: distinct(event)
        including: [load_shedding]
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_hours:
        title: {en: Their hours, es: Sus horas}
        formula: sum(largest(hours), over=event)
        including: [load_shedding]
        where: cause == "load_shedding"
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_factor:
        title: {en: "Ef: load-shedding factor", es: "Ef: factor por rechazo de carga"}
        formula: >
          0 if shedding_events == 0
          else 1 if shedding_events <= shedding.events
          else round(1 + (shedding_events - shedding.events) / shedding.events_step
                       + max(0, (shedding_hours - shedding.hours) / shedding.hours), 2)
        ref: NTCSE 6.1.8, tabla 6-A
      shedding_ens_kwh:
        title: {en: Energy not supplied, es: Energía no suministrada}
        formula: sum(kw_hit * hours)
        including: [load_shedding]
        where: cause == "load_shedding"
        unit: kWh
        ref: NTCSE 6.1.8, fórmula 16-D
      shedding_amount:
        title: {en: Amount to share, es: Monto por repartir}
        formula: unit_compensation * paid_share * shedding_factor * shedding_ens_kwh
        ref: NTCSE 6.1.8, fórmula 16-C
      shed_customers_kwh:
        title: {en: Consumption of the customers hit, es: Consumo de los clientes afectados}
        formula: >
          sum(energy_kwh if shedding_shared_by == "consumed" else energy_kwh * projection, over=supply, where=count() > 0)
        including: [load_shedding]
        where: cause == "load_shedding"
        unit: kWh
        ref: Base Metodológica 5.2.4 h)

caveats:
  small_places:
    level: customer
    when: (pe_sector in small_place_sectors and not given(pe_peak_kw) and e_factor > 0) if suspension else false
    text:
      en: In this period the standard was suspended in small localities. Those that do not give their peak demand, in the column pe_peak_kw, were taken as not small.
      es: En este periodo la norma estaba suspendida en las localidades pequeñas. Las que no indican su máxima demanda, en la columna pe_peak_kw, se tomaron como no pequeñas.
    ref: DS 009-99-EM art. 1
  supplier_without_dates:
    level: customer
    when: changed_supplier and months_connected == period_months
    text:
      en: A customer that changed supplier was supplied in every month of the half-year, so it has the whole tolerances. If that is wrong, give this supplier's days in the columns since and until.
      es: Un cliente que cambió de suministrador fue atendido en todos los meses del semestre, así que tiene las tolerancias enteras. Si no es así, indique los días de este suministrador en las columnas since y until.
    ref: Base Metodológica 5.2.4 e)
  shared_after_move:
    level: customer
    when: supply_changes > 0 and was_shed
    text:
      en: A customer that changed point, feeder or voltage shares in the amount of each feeder on which it lost supply, by its energy there. The texts do not provide for this case.
      es: Un cliente que cambió de punto, alimentador o tensión participa en el importe de cada alimentador en el que perdió el servicio, según su energía en él. Los textos no prevén este caso.
  first_formula:
    level: customer
    when: (d > d_tolerance and unit_compensation > 0) if not wording_of_2001 else false
    text:
      en: Until July 2001 the copy of formula 15 that was read does not divide the excess of hours by D'. That is taken as a misprint, and the later formula is used.
      es: Hasta julio de 2001, la copia leída de la fórmula 15 no divide el exceso de horas entre D'. Se toma como errata y se usa la fórmula posterior.
    ref: NTCSE 6.1.8

filings:
  summary:
    title: {en: Summary of the half-year's interruptions, es: Resumen de las interrupciones del semestre}
    ref: Base Metodológica 5.2.5 c), texto de 2008
    layout: official
    language: es
    by: [locality]
    order: [locality]
    notes:
      - en: The means are over the interruptions that count in N and D, unweighted, with durations in hours. The copy that was read has damaged formulas, which show no weight and no unit. An empty mean has no customers to take it over.
        es: Los promedios son de las interrupciones que cuentan en N y D, sin ponderar y con la duración en horas. La copia leída tiene las fórmulas dañadas, y no muestran ponderación ni unidad. Un promedio vacío indica que no hay suministros.
    attributes: &locality
      locality: {title: {en: Locality, es: Localidad}, type: text}
    columns:
      locality: &locality-column {title: {en: Locality (within the NTCSE), es: Localidad (dentro NTCSE)}}
      higher_interruptions: &mean-interruptions
        group: &higher {en: "Extra-high, high and medium voltage", es: "Suministros MAT, AT, MT"}
        title: {en: Mean interruptions per customer, es: Interrup. promedio x usuario}
        formula: mean(count(), over=customer, where=voltage != "lv")
        decimals: 2
      higher_hours: &mean-hours
        group: *higher
        title: {en: Mean hours per customer, es: Duración interrup. promedio x usuario}
        formula: mean(sum(hours), over=customer, where=voltage != "lv")
        decimals: 2
      higher_poor: &poor-quality
        group: *higher
        title: {en: Customers with poor quality, es: Cantidad suministros mala calidad}
        formula: count(over=customer, where=voltage != "lv" and (n > n_tolerance or d > d_tolerance))
        decimals: 0
      low_interruptions:
        <<: *mean-interruptions
        group: &low {en: Low voltage, es: Suministros BT}
        formula: mean(count(), over=customer, where=voltage == "lv")
      low_hours:
        <<: *mean-hours
        group: *low
        formula: mean(sum(hours), over=customer, where=voltage == "lv")
      low_poor:
        <<: *poor-quality
        group: *low
        formula: count(over=customer, where=voltage == "lv" and (n > n_tolerance or d > d_tolerance))

  excluded:
    title: {en: Interruptions left out of the indices, es: Interrupciones no consideradas en los indicadores}
    ref: Base Metodológica 5.2.5 c), texto de 2008
    layout: official
    language: es
    left_out: [force_majeure, exempt, generation_shedding]
    notes:
      - en: The file number is needed for force majeure and for exempted works. Give it in the column Expediente of the claims or of the log.
        es: El número de expediente se exige en los casos de fuerza mayor y de obras exoneradas. Indíquelo en la columna Expediente de las solicitudes o del registro.
    attributes:
      case_file:
        title: {en: Osinergmin's file or document, es: Nº expediente o documento OSINERGMIN}
        of: interruption
        type: text
    columns:
      id: {title: {en: Code of the interruption, es: Código interrupción}}
      reason: {title: {en: Reason, es: Motivo}}
      case_file:

  compensation:
    title: {en: Summary of the compensation, es: Resumen de las compensaciones}
    ref: Base Metodológica 5.2.5 c), texto de 2008
    layout: official
    language: es
    by: [locality]
    order: [locality]
    notes:
      - en: The NTCSE's amounts include load shedding, and are net of what the concessions law paid. That is what the customers table states, or what pe-lce168 gives if the switch lce_deduction says so.
        es: Los montos por NTCSE incluyen el rechazo de carga y son netos de lo pagado por la Ley de Concesiones. Esto último es lo que indica la tabla de clientes, o lo que resulta de pe-lce168 si así lo dispone la opción lce_deduction.
    attributes: *locality
    columns:
      locality: *locality-column
      ntcse_lv:
        group: &ntcse {en: Under the NTCSE (USD), es: Compensaciones por NTCSE US$}
        title: &lv {en: LV, es: BT}
        formula: sum(compensation + shedding_compensation, over=customer, where=voltage == "lv")
        decimals: 2
      ntcse_mv:
        group: *ntcse
        title: &mv {en: MV, es: MT}
        formula: sum(compensation + shedding_compensation, over=customer, where=voltage == "mv")
        decimals: 2
      ntcse_hv:
        group: *ntcse
        title: &hv {en: HV and EHV, es: AT/MAT}
        formula: sum(compensation + shedding_compensation, over=customer, where=voltage == "hv")
        decimals: 2
      lce_lv:
        group: &lce {en: Under the concessions law (USD), es: Compensaciones por LCE US$}
        title: *lv
        formula: sum(0 if lce_paid == 0 else lce_paid / pen_per_usd, over=customer, where=voltage == "lv")
        decimals: 2
      lce_mv:
        group: *lce
        title: *mv
        formula: sum(0 if lce_paid == 0 else lce_paid / pen_per_usd, over=customer, where=voltage == "mv")
        decimals: 2
      lce_hv:
        group: *lce
        title: *hv
        formula: sum(0 if lce_paid == 0 else lce_paid / pen_per_usd, over=customer, where=voltage == "hv")
        decimals: 2

letter:
  title: {en: Compensation for the quality of supply, es: Compensación por calidad de suministro}
  customer: {en: Supply number, es: Suministro}
  amount: {en: Compensation owed to you, es: Compensación a su favor}
  opening:
    en: Each half-year, the weighted number (N) and duration (D) of your interruptions are compared with their tolerances. If either is exceeded, you are compensated for the energy not supplied.
    es: Cada semestre se comparan con sus tolerancias el número (N) y la duración (D) ponderados de sus interrupciones. Si se supera alguna, se le compensa por la energía no suministrada.
  closing:
    en: You need not ask for it. It is credited in the bill of the month after the half-year.
    es: No necesita solicitarla. Se abona en el recibo del mes siguiente al semestre.
  steps: [d_excess, e_factor, ens_kwh, before_deduction]
  reasons:
    load_shedding:
      en: "Counts apart: load shedding has its own compensation"
      es: "Cuenta aparte: el rechazo de carga tiene su propia compensación"

examples:
  - name:
      en: Planned work weighs less, and its overrun weighs in full
      es: El trabajo programado pondera menos, y su prolongación pondera entera
    working: >
      N = 6 + 1 + 0.5. D = 6 x 1.5 + (4 x 0.5 + 1) + 8 x 0.25 = 14. E = 1 + 1.5/6 + 4/10 = 1.65.
      ENS = 1200 / (4368 - 22) x 14 = 3.865624. 0.35 x 1.65 x 3.865624 = 2.2324.
    scenario:
      <<: &half-year {timezone: America/Lima, period: 2024-H1}
      points: &town [{id: T, feeder: F, pe_sector: 1}]
      customers: &home [{id: c, point: T, voltage: lv, energy_kwh: 1200}]
      interruptions:
        - {point: T, start: 2024-01-10 10:00, duration_min: 90, cause: fault, times: 6}
        - {point: T, start: 2024-03-03 08:00, duration_min: 300, cause: maintenance, scheduled_end: 2024-03-03 12:00}
        - {point: T, start: 2024-04-07 08:00, duration_min: 480, cause: expansion}
        - {point: T, start: 2024-05-07 08:00, duration_min: 480, cause: force_majeure}
    expect:
      - {level: customer, id: c, n: 7.5, d: 14, e_factor: 1.65, ens_kwh: 3.865624, compensation: 2.23, verdict: violation}

  - name:
      en: Exactly three minutes counts, and exactly the tolerance complies
      es: Tres minutos exactos cuentan, y la tolerancia exacta cumple
    working: Six of three minutes make N = 6 = N'. The seventh is a second short.
    scenario:
      <<: *half-year
      points: *town
      customers: *home
      interruptions:
        - {point: T, start: 2024-01-10 10:00, duration_min: 3, cause: fault, times: 6}
        - {point: T, start: 2024-02-10 10:00:00, end: 2024-02-10 10:02:59, cause: fault}
    expect:
      - {level: customer, id: c, n: 6, d: 0.3, e_factor: 0, compensation: 0, verdict: compliant}

  - name:
      en: Thirty-five hours pay less than thirty-four
      es: Treinta y cinco horas pagan menos que treinta y cuatro
    working: >
      34 h: E = 1 + 24/10 = 3.4 and 0.35 x 3.4 x 1200 / 4334 x 34 = 11.2026.
      35 h: E = 1 + 14/10 + 25/30 = 3.233333 and 0.35 x 3.233333 x 1200 / 4333 x 35 = 10.9693.
    scenario:
      <<: *half-year
      points: [{id: A, feeder: F, pe_sector: 1}, {id: B, feeder: F, pe_sector: 1}]
      customers: [{id: a, point: A, voltage: lv, energy_kwh: 1200}, {id: b, point: B, voltage: lv, energy_kwh: 1200}]
      interruptions:
        - {point: A, start: 2024-02-01 00:00, end: 2024-02-02 10:00, cause: fault}
        - {point: B, start: 2024-02-01 00:00, end: 2024-02-02 11:00, cause: fault}
    expect:
      - {level: customer, id: a, e_factor: 3.4, compensation: 11.20}
      - {level: customer, id: b, e_factor: 3.233333, compensation: 10.97}

  - name:
      en: Sector and service raise the tolerances, and with no sector there is no verdict
      es: El sector y el servicio amplían las tolerancias, y sin sector no hay dictamen
    working: One outage of 21 hours against D' = 10, 13, 20 and 35, and against 10 at medium voltage in sector 3.
    scenario:
      <<: *half-year
      points:
        - {id: A, feeder: F, pe_sector: 2}
        - {id: B, feeder: F, pe_sector: 3, pe_service: urban_rural}
        - {id: C, feeder: F, pe_sector: 4, pe_service: rural}
        - {id: D, feeder: F}
      customers:
        - {id: a, point: A, voltage: lv, energy_kwh: 100}
        - {id: b, point: B, voltage: lv, energy_kwh: 100}
        - {id: m, point: B, voltage: mv, energy_kwh: 100}
        - {id: c, point: C, voltage: lv, energy_kwh: 100}
        - {id: d, point: D, voltage: lv, energy_kwh: 100}
      interruptions: [{feeder: F, start: 2024-02-01 00:00, end: 2024-02-01 21:00, cause: fault}]
    expect:
      - {level: customer, id: a, e_factor: 1.615385}
      - {level: customer, id: b, e_factor: 1.05}
      - {level: customer, id: m, e_factor: 2.1}
      - {level: customer, id: c, e_factor: 0, verdict: compliant}
      - {level: customer, id: d, d: 21, compensation: null, verdict: not_evaluated}

  - name:
      en: In 2001 the unit compensation was lower, and no outage had its own formula
      es: En 2001 la compensación unitaria era menor, y ninguna interrupción tenía fórmula propia
    working: E = 1 + 25/10 = 3.5. 0.05 x 3.5 x 1200 / (4344 - 35) x 35 = 1.7057.
    scenario:
      timezone: America/Lima
      period: 2001-H1
      points: *town
      customers: *home
      interruptions: [{point: T, start: 2001-02-01 00:00, end: 2001-02-02 11:00, cause: fault}]
    expect:
      - {level: customer, id: c, e_factor: 3.5, compensation: 1.71}

  - name:
      en: Load shedding is paid by feeder, and shared by consumption
      es: El rechazo de carga se paga por alimentador y se reparte según el consumo
    working: >
      Ef = 1 + 1/4 + (1 - 0.15)/0.15 = 6.92. Mean load 1 + 3 kW, so ENS = 4 kWh. 0.35 x 6.92 x 4 = 9.688, shared 1 to 3.
    scenario:
      <<: *half-year
      points: *town
      customers: [{id: a, point: T, voltage: lv, energy_kwh: 4368}, {id: b, point: T, voltage: lv, energy_kwh: 13104}]
      interruptions: [{feeder: F, start: 2024-02-01 19:00, duration_min: 20, cause: load_shedding, times: 3}]
    expect:
      - {level: feeder, id: F, shedding_events: 3, shedding_hours: 1, shedding_factor: 6.92, shedding_ens_kwh: 4}
      - {level: customer, id: a, n: 0, compensation: 0, shedding_compensation: 2.42, verdict: compliant}
      - {level: customer, id: b, shedding_compensation: 7.27}

  - name:
      en: The shares of load shedding add up to the cent
      es: El reparto por rechazo de carga cuadra al centavo
    working: 20 kW for an hour is 7.00. Three shares of 1.17 and one of 3.50 make 7.01, so the largest gives up a cent.
    scenario:
      <<: *half-year
      points: [{id: T, feeder: F, pe_sector: 1, average_kw: 20}]
      customers:
        - {id: a, point: T, voltage: lv, energy_kwh: 100}
        - {id: b, point: T, voltage: lv, energy_kwh: 100}
        - {id: c, point: T, voltage: lv, energy_kwh: 100}
        - {id: d, point: T, voltage: lv, energy_kwh: 300}
      interruptions: [{point: T, start: 2024-02-01 06:00, duration_min: 60, cause: load_shedding}]
    expect:
      - {level: customer, id: a, shedding_compensation: 1.17}
      - {level: customer, id: c, shedding_compensation: 1.17}
      - {level: customer, id: d, shedding_compensation: 3.49}

  - name:
      en: A free customer does not have the sector's increase, and exempt works do not count
      es: Un cliente libre no tiene el incremento del sector, y las obras exoneradas no cuentan
    working: D' = 7 and E = 9/7. 0.35 x 9/7 x 100,000 / 4359 x 9 = 92.911. The regulated customer has D' = 10.
    scenario:
      <<: *half-year
      points: &sector-2 [{id: T, feeder: F, pe_sector: 2}]
      customers:
        - {id: free, point: T, voltage: mv, energy_kwh: 100000, regulated: false}
        - {id: tariff, point: T, voltage: mv, energy_kwh: 100000}
      interruptions:
        - {point: T, start: 2024-02-01 06:00, duration_min: 540, cause: fault}
        - {point: T, start: 2024-03-01 06:00, duration_min: 600, cause: expansion, exempt: true}
    expect:
      - {level: customer, id: free, d: 9, compensation: 92.91, verdict: violation}
      - {level: customer, id: tariff, compensation: 0, verdict: compliant}

  - name:
      en: What the concessions law paid is deducted, and never leaves less than nothing
      es: Se descuenta lo pagado por la Ley de Concesiones, y nunca queda menos que cero
    working: E = 2.1, and 0.35 x 2.1 x 1200 / 4347 x 21 = 4.2609. Less 7.60 / 3.80, it is 2.2609.
    scenario: &deducted
      <<: *half-year
      inputs: {pen_per_usd: 3.80}
      points: *town
      customers:
        - {id: c, point: T, voltage: lv, energy_kwh: 1200, lce_paid_h1: 7.60, lce_paid_h2: 100, contracted_kw: 1, fixed_power_charge: 12}
        - {id: more, point: T, voltage: lv, energy_kwh: 1200, lce_paid_h1: 20, contracted_kw: 3, fixed_power_charge: 12}
        - {id: none, point: T, voltage: lv, energy_kwh: 1200}
      interruptions: [{point: T, start: 2024-04-01 00:00, duration_min: 1260, cause: fault}]
    expect:
      - {level: customer, id: c, compensation: 2.26}
      - {level: customer, id: more, compensation: 0, verdict: violation}
      - {level: customer, id: none, compensation: 4.26}

  - name:
      en: The deduction may be worked out as pe-lce168 does
      es: El descuento puede calcularse como lo hace pe-lce168
    working: 1 x 0.25 x 21 x 2.10 + 12 x 21 / 720 = 11.38 PEN, and 4.2609 - 11.38 / 3.80 = 1.2661.
    scenario:
      <<: *deducted
      inputs: {lce_deduction: as_computed, pen_per_usd: 3.80, load_factor: 0.25, energy_tariff: 0.70, pe_rationing_cost: 2.80}
    expect:
      - {level: customer, id: c, compensation: 1.27}
      - {level: customer, id: more, compensation: 0}
      - {level: customer, id: none, compensation: null}

  - name:
      en: In 2002 and 2003 the sector's increase was larger, and only a part was paid
      es: En 2002 y 2003 el incremento del sector era mayor, y solo se pagaba una parte
    working: D' = 17. 0.35 x 21/17 x 1200 / 4323 x 21 = 2.5203, of which 30% is 0.756 and 50% is 1.260.
    scenario:
      timezone: America/Lima
      period: 2002-H1
      points:
        - {id: A, feeder: F, pe_sector: 2, pe_lima: false}
        - {id: B, feeder: F, pe_sector: 2, pe_lima: true}
        - {id: C, feeder: F, pe_sector: 2}
      customers: &three-homes
        - {id: a, point: A, voltage: lv, energy_kwh: 1200}
        - {id: b, point: B, voltage: lv, energy_kwh: 1200}
        - {id: c, point: C, voltage: lv, energy_kwh: 1200}
      interruptions: [{feeder: F, start: 2002-02-01 00:00, duration_min: 1260, cause: fault}]
    expect:
      - {level: customer, id: a, e_factor: 1.235294, compensation: 0.76}
      - {level: customer, id: b, compensation: 1.26}
      - {level: customer, id: c, compensation: null, verdict: violation}

  - name:
      en: Where the standard was suspended there is no verdict and no money
      es: Donde la norma estaba suspendida no hay dictamen ni compensación
    working: >
      Sector 4 and a locality of 500 kW were suspended until June 2012, and the locality had a further year.
      Sector 1 was not: 0.35 x 2.1 x 1200 / 4323 x 21 = 4.2845.
    scenario: &suspended
      timezone: America/Lima
      period: 2010-H1
      points:
        - {id: A, feeder: F, pe_sector: 4}
        - {id: B, feeder: F, pe_sector: 3, pe_peak_kw: 500}
        - {id: C, feeder: F, pe_sector: 1}
      customers: *three-homes
      interruptions: [{feeder: F, start: 2010-02-01 00:00, duration_min: 1260, cause: fault}]
    expect:
      - {level: customer, id: a, d: 21, compensation: null, verdict: not_evaluated}
      - {level: customer, id: b, compensation: null, verdict: not_evaluated}
      - {level: customer, id: c, compensation: 4.28}

  - name:
      en: Small places had until June 2013 to comply
      es: Las localidades pequeñas tuvieron hasta junio de 2013 para adecuarse
    scenario:
      <<: *suspended
      period: 2013
      points:
        - {id: A, feeder: F, pe_sector: 4, pe_small_isolated: true}
        - {id: B, feeder: F, pe_sector: 3, pe_peak_kw: 500}
        - {id: C, feeder: F, pe_sector: 1, pe_small_isolated: true}
      interruptions: [{feeder: F, start: 2013-02-01 00:00, duration_min: 1260, cause: fault, times: 2, every_days: 182}]
    expect:
      - {level: customer, id: a, period: 2013-H1, verdict: violation}
      - {level: customer, id: b, period: 2013-H1, verdict: not_evaluated}
      - {level: customer, id: c, period: 2013-H1, verdict: not_evaluated}
      - {level: customer, id: b, period: 2013-H2, verdict: violation}
      - {level: customer, id: c, period: 2013-H2, verdict: violation}

  - name:
      en: Until July 2001 the weights were others, N was rounded up, and load shedding counted in N and D
      es: Hasta julio de 2001 las ponderaciones eran otras, N se redondeaba y el rechazo de carga contaba en N y D
    working: >
      2000-H1: 8 hours of expansion are N = 1 and D = 4, overrun or not. 2000-H2: an hour of load shedding.
      2001-H1: six faults and an expansion are 6.5, rounded up.
    scenario:
      timezone: America/Lima
      period: {from: 2000-01-01, to: 2001-06-30}
      points: *town
      customers: *home
      interruptions:
        - {point: T, start: 2000-03-01 08:00, duration_min: 480, cause: expansion, scheduled_end: 2000-03-01 12:00}
        - {point: T, start: 2000-09-01 08:00, duration_min: 60, cause: load_shedding}
        - {point: T, start: 2001-02-01 08:00, duration_min: 30, cause: fault, times: 6}
        - {point: T, start: 2001-03-01 08:00, duration_min: 480, cause: expansion}
    expect:
      - {level: customer, id: c, period: 2000-H1, n: 1, d: 4}
      - {level: customer, id: c, period: 2000-H2, n: 1, d: 1, shedding_compensation: 0}
      - {level: customer, id: c, period: 2001-H1, n: 7, d: 5, verdict: violation}

  - name:
      en: In 2009 load shedding caused by generation was not paid
      es: En 2009 no se pagaba el rechazo de carga causado por la generación
    working: 20 kW for an hour is 7.00, where it is known that generation was not the cause.
    scenario:
      timezone: America/Lima
      period: 2009-H1
      points:
        - {id: A, feeder: FA, pe_sector: 1, average_kw: 20}
        - {id: B, feeder: FB, pe_sector: 1, average_kw: 20}
        - {id: C, feeder: FC, pe_sector: 1, average_kw: 20}
      customers: *three-homes
      interruptions:
        - {point: A, start: 2009-02-01 06:00, duration_min: 60, cause: load_shedding, shed_for_generation: true}
        - {point: B, start: 2009-02-01 06:00, duration_min: 60, cause: load_shedding, shed_for_generation: false}
        - {point: C, start: 2009-02-01 06:00, duration_min: 60, cause: load_shedding}
    expect:
      - {level: customer, id: a, shedding_compensation: 0}
      - {level: customer, id: b, shedding_compensation: 7}
      - {level: customer, id: c, shedding_compensation: null}

  - name:
      en: A customer who joins has its energy projected, and inherits no interruption
      es: A un cliente que entra se le proyecta la energía, y no hereda interrupciones
    working: 300 kWh in 91 of 182 days make 600. E = 1.4. 0.35 x 1.4 x 600 / (4368 - 14) x 14 = 294/311.
    scenario:
      <<: *half-year
      points: *town
      customers: [{id: c, point: T, voltage: lv, energy_kwh: 300, since: 2024-04-01}]
      interruptions: &before-and-after-joining
        - {point: T, start: 2024-01-10 06:00, duration_min: 600, cause: fault}
        - {point: T, start: 2024-05-10 06:00, duration_min: 840, cause: fault}
    expect:
      - {level: customer, id: c, n: 1, d: 14, compensation: 0.95}

  - name:
      en: Projected by months, part of a month is a month
      es: Al proyectar por meses, parte de un mes es un mes
    working: 300 kWh in the three months from 25 April make 600, and the amount is that above.
    scenario:
      <<: *half-year
      inputs: {energy_projected_by: months}
      points: *town
      customers: [{id: c, point: T, voltage: lv, energy_kwh: 300, since: 2024-04-25}]
      interruptions: *before-and-after-joining
    expect:
      - {level: customer, id: c, compensation: 0.95}

  - name:
      en: A customer who changes voltage may be left unevaluated
      es: Un cliente que cambia de tensión puede quedar sin evaluar
    working: The texts do not say whether its 14 hours are judged against 10 or against 7. Its neighbour is paid as usual.
    scenario:
      <<: *half-year
      inputs: {changed_supply: not_evaluated}
      points: *town
      customers:
        - {id: c, point: T, voltage: lv, energy_kwh: 300, until: 2024-03-31}
        - {id: c, point: T, voltage: mv, energy_kwh: 300, since: 2024-04-01}
        - {id: neighbour, point: T, voltage: lv, energy_kwh: 600}
      interruptions: [{point: T, start: 2024-05-10 06:00, duration_min: 840, cause: fault}]
    expect:
      - {level: customer, id: c, d: 14, verdict: not_evaluated}
      - {level: customer, id: neighbour, compensation: 0.95}

  - name:
      en: After a change of supplier, each judges its own months against its part of the tolerances
      es: Tras un cambio de suministrador, cada uno evalúa sus meses con su parte de las tolerancias
    working: Of 4 and 7, two months give 2 and 3, and four give 3 and 5. Each had 6 hours.
    scenario:
      <<: *half-year
      points: *town
      customers:
        - {id: old, point: T, voltage: mv, regulated: false, changed_supplier: true, until: 2024-02-29}
        - {id: new, point: T, voltage: mv, regulated: false, changed_supplier: true, since: 2024-03-01}
        - {id: joins, point: T, voltage: mv, regulated: false, since: 2024-03-01}
      interruptions: [{point: T, start: 2024-02-01 06:00, duration_min: 360, cause: fault, times: 2, every_days: 60}]
    expect:
      - {level: customer, id: old, d: 6, n_limit: 2, d_limit: 3, verdict: violation}
      - {level: customer, id: new, d: 6, n_limit: 3, d_limit: 5, verdict: violation}
      - {level: customer, id: joins, d: 6, n_limit: 4, d_limit: 7, verdict: compliant}
