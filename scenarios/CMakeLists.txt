fleetpact_layer(scenarios PUBLIC fleetpact_runtime PRIVATE yaml-cpp nlohmann_json::nlohmann_json)
target_include_directories(fleetpact_scenarios SYSTEM PRIVATE ${STB_INCLUDE_DIR})
