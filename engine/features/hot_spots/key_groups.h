#pragma once

#include "engine/reading/trace/key_table.h"

#include <stop_token>

namespace cachescope {

struct KeyUses
{
    std::uint32_t accesses;
    std::uint32_t misses;
};

/// The keys of one volume, address range, URL folder or key prefix, or a single key.
struct KeyGroup
{
    std::string name;
    std::uint64_t keys = 0;
    std::uint64_t accesses = 0;
    std::uint64_t misses = 0;
    /// The key with the most misses.
    KeyId hottest = 0;
    std::string nameOfHottest = {};
    /// Subgroups, most misses first. They add up to the group, since a last part ("12 more") stands for any keys that
    /// are not listed.
    std::vector<KeyGroup> parts = {};
};

/// The group of all keys that were used.
KeyGroup groupKeys(const KeyNames& names, std::span<const KeyUses> uses, const std::stop_token& stop);

} // namespace cachescope
