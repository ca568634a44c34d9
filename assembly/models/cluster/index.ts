// What src/models/cluster calls.
