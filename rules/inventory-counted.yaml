# The usual indices, for a regulation whose text does not say what they are divided by when the inventory changes.
imports: [customer-indices, power-indices]

switches:
  inventory_counted:
    title:
      en: If the inventory has dates, the indices are divided by
      es: Si el inventario tiene fechas, los índices se dividen entre
    choices: [last_day, mean]
    titles:
      last_day: {en: What is connected on the last day, es: Lo conectado el último día}
      mean: {en: The mean of the month ends, es: La media de los fines de mes}
    default: last_day

definitions:
  customers_as_counted:
    title: {en: Customers served, es: Clientes atendidos}
    formula: customers if inventory_counted == "last_day" else mean_customers
  kva_as_counted:
    title: {en: kVA in service, es: kVA en servicio}
    formula: kva if inventory_counted == "last_day" else mean_kva
  transformers_as_counted:
    title: {en: Transformers in service, es: Transformadores en servicio}
    formula: transformers if inventory_counted == "last_day" else mean_transformers

  # Only the divisor differs from the imported formulas, so these are not marked unverified as an amendment is.
  saifi: {formula: sum(customers_hit) / customers_as_counted, <<: &as-imported {ref: "", status: null}}
  saidi: {formula: sum(customers_hit * hours) / customers_as_counted, <<: *as-imported}
  aens: {formula: energy_not_supplied / customers_as_counted, <<: *as-imported}
  times_per_kva: {formula: sum(kva_hit) / kva_as_counted, <<: *as-imported}
  events_per_kva: {formula: "sum(kva_hit, once_per=event) / kva_as_counted", <<: *as-imported}
  hours_per_kva: {formula: sum(kva_hit * hours) / kva_as_counted, <<: *as-imported}
  times_per_transformer: {formula: sum(transformers_hit) / transformers_as_counted, <<: *as-imported}
  hours_per_transformer: {formula: sum(transformers_hit * hours) / transformers_as_counted, <<: *as-imported}
