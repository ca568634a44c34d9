// What src/models/jade calls.
