fleetpact_layer(geometry PUBLIC Threads::Threads)
