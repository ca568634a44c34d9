// What src/models/pie calls.
