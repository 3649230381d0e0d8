fleetpact_layer(geometry PUBLIC Threads::Threads PRIVATE Boost::headers fmt::fmt)
