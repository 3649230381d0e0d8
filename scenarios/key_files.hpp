// Keys as text: a line with a word for the kind and its version, 64 hexadecimal digits, and perhaps a remark.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "runtime/cluster/keys.hpp"

namespace fleetpact {

std::string key_line(const SecretKey& key);
std::string key_line(const PublicKey& key);

// These throw BadInput, which never shows a line's text, since that may be a secret.

/// Refuses a file that every user may read.
SecretKey read_secret_key(const std::filesystem::path& file);
/// One or more, a line each. Lines that start with '#' are passed over.
std::vector<PublicKey> read_public_keys(const std::filesystem::path& file);

}  // namespace fleetpact
