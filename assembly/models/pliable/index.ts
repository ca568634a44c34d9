// What src/models/pliable calls.
