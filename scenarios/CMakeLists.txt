fleetpact_layer(scenarios PUBLIC fleetpact_runtime PRIVATE Boost::headers yaml-cpp nlohmann_json::nlohmann_json
  pugixml::pugixml)
target_include_directories(fleetpact_scenarios SYSTEM PRIVATE ${STB_INCLUDE_DIR})
