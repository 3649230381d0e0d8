fleetpact_layer(scenarios PUBLIC fleetpact_protocol PRIVATE yaml-cpp nlohmann_json::nlohmann_json)
