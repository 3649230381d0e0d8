fleetpact_layer(runtime PUBLIC fleetpact_actors PRIVATE PkgConfig::ZeroMQ PkgConfig::FLEETPACT_MOSQUITTO
  nlohmann_json::nlohmann_json SQLite::SQLite3)
