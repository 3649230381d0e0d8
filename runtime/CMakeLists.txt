fleetpact_layer(runtime PUBLIC fleetpact_actors PRIVATE PkgConfig::ZeroMQ)
