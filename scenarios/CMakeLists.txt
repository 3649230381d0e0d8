fleetpact_layer(scenarios PUBLIC fleetpact_runtime PRIVATE yaml-cpp nlohmann_json::nlohmann_json)
