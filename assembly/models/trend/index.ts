// What src/models/trend calls.
