# Every library is a Debian 12 package.

find_package(Threads REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
# Debian names the folder after the package, and the file in it after msgpack.
find_package(msgpackc-cxx REQUIRED CONFIGS msgpack-config.cmake)
find_path(STB_INCLUDE_DIR stb/stb_image.h REQUIRED)
find_package(yaml-cpp 0.7 REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(pugixml 1.11 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(FLEETPACT_HTTPLIB REQUIRED IMPORTED_TARGET cpp-httplib)
# CAF 0.17 comes with neither a CMake nor a pkg-config file.
find_library(FLEETPACT_CAF_CORE caf_core REQUIRED)
pkg_check_modules(ZeroMQ REQUIRED IMPORTED_TARGET libzmq>=4.3)
pkg_check_modules(FLEETPACT_MOSQUITTO REQUIRED IMPORTED_TARGET libmosquitto>=2.0)
find_package(SQLite3 3.37 REQUIRED)
