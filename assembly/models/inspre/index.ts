// What src/models/inspre calls.
