fleetpact_layer(protocol PUBLIC fleetpact_geometry fmt::fmt PRIVATE msgpackc-cxx)
target_compile_definitions(fleetpact_protocol PRIVATE MSGPACK_NO_BOOST)
