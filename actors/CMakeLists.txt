fleetpact_layer(actors PUBLIC fleetpact_protocol PRIVATE ${FLEETPACT_CAF_CORE})
