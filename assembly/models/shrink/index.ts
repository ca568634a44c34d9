// What src/models/shrink calls.
